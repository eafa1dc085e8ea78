package sdk

import "os"

// awaitOrphaning returns once the process that started this one has ended.
// Windows never gives a process a new parent, but lets it wait for any other.
func awaitOrphaning() {
	if parent, err := os.FindProcess(os.Getppid()); err == nil {
		if _, err := parent.Wait(); err == nil {
			return
		}
	}
	select {} // the parent cannot be watched
}

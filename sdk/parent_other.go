//go:build !windows

package sdk

import (
	"os"
	"time"
)

// awaitOrphaning returns once the process that started this one has ended.
func awaitOrphaning() {
	for parent := os.Getppid(); os.Getppid() == parent; {
		time.Sleep(200 * time.Millisecond)
	}
}

//go:build unix

package supervise

import (
	"os"
	"syscall"
)

// killGroup kills every process in the group that p leads, and p itself even if
// it has left that group.
func killGroup(p *os.Process) {
	_ = syscall.Kill(-p.Pid, syscall.SIGKILL)
	_ = p.Kill()
}

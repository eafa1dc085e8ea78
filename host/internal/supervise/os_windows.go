package supervise

import (
	"os"
	"syscall"
)

// processAttributes keeps Ctrl-C from the plugin: the host decides what it means.
func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// killGroup kills p alone, since Windows cannot kill a process group.
func killGroup(p *os.Process) { _ = p.Kill() }

func isSuspended(int) bool { return false }

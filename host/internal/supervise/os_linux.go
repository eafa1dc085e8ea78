package supervise

import (
	"bytes"
	"fmt"
	"os"
	"syscall"
)

func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

func isSuspended(pid int) bool {
	// The state follows the command's name, which is in parentheses. A
	// debugger's breakpoint is a lower-case t, and does not count.
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	return err == nil && bytes.HasPrefix(stat[bytes.LastIndexByte(stat, ')')+1:], []byte(" T"))
}

//go:build unix && !linux

package supervise

import "syscall"

func processAttributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// isSuspended cannot tell here, so only a time limit ends a suspended plugin.
func isSuspended(int) bool { return false }

// Package arith has the integer arithmetic that the standard library lacks.
package arith

// CeilDiv returns ⌈a/b⌉, for a ≥ 0 and b > 0.
func CeilDiv(a, b int) int { return (a + b - 1) / b }

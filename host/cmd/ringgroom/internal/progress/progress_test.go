package progress

import (
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// screen returns what a terminal would show after the given output.
func screen(output string) string {
	lines := strings.Split(output, "\n")
	for i, line := range lines {
		parts := strings.Split(line, erase)
		lines[i] = parts[len(parts)-1]
	}
	return strings.Join(lines, "\n")
}

func TestBarStaysBelowMessagesAndIsErased(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var out strings.Builder
		c := &Console{w: &out, columns: func() int { return 40 }}
		expect := func(after time.Duration, want string) {
			t.Helper()
			time.Sleep(after)
			synctest.Wait()
			c.mu.Lock()
			defer c.mu.Unlock()
			if got := screen(out.String()); got != want {
				t.Errorf("the screen shows %q, want %q", got, want)
			}
		}
		stop := c.Show(func() (float64, string) { return 0.5, "best 12 ADMs, bound 10" })
		expect(delay-1, "")
		const bar = "50% [=========>..........] best 12 ADMs"
		expect(1, bar)
		fmt.Fprintln(c, "warning")
		expect(interval, "warning\n"+bar)
		stop()
		expect(time.Second, "warning\n")
	})
}

func TestBarKeepsItsWidthToTheEnd(t *testing.T) {
	bar := newBar()
	for frame, done := range []float64{0, 0, 0.3, 1, 7, Unknown} {
		for _, frame := range []int{frame, 17, 18, 34} {
			if _, drawn, _ := strings.Cut(bar(done, frame), "["); len(drawn) != width+1 {
				t.Errorf("at %v and frame %d the bar is %q", done, frame, drawn)
			}
		}
	}
}

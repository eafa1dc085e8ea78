// Package progress keeps a progress bar on the last line of a terminal, below
// whatever else is written there.
package progress

import (
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	delay    = 250 * time.Millisecond // work that ends sooner shows no bar
	interval = 100 * time.Millisecond
	width    = 20   // of the bar alone
	steps    = 1000 // from empty to full
	erase    = "\r\x1b[K"
)

// Unknown is the fraction done of work whose length is not known.
const Unknown = -1

// A Console is a stream of messages, with a bar if the stream is a terminal. It
// is safe for concurrent use.
type Console struct {
	mu      sync.Mutex
	w       io.Writer
	columns func() int // nil if w can show no bar
	drawn   bool
}

// NewConsole returns a console that writes to f.
func NewConsole(f *os.File) *Console {
	c := &Console{w: f}
	if fd := int(f.Fd()); term.IsTerminal(fd) && os.Getenv("TERM") != "dumb" && enableEscapes(f) {
		c.columns = func() int {
			if columns, _, err := term.GetSize(fd); err == nil && columns > 0 {
				return columns
			}
			return 80
		}
	}
	return c
}

// Write writes whole lines above the bar.
func (c *Console) Write(lines []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.draw("")
	return c.w.Write(lines)
}

// Show keeps a bar up to date until stop is called, which erases it. From
// another goroutine it asks status for the fraction done, or [Unknown], and for
// a line of narrow characters to show beside it.
func (c *Console) Show(status func() (done float64, text string)) (stop func()) {
	if c.columns == nil {
		return func() {}
	}
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		bar := newBar()
		for frame, wait := 0, delay; ; frame, wait = frame+1, interval {
			select {
			case <-stopping:
				return
			case <-time.After(wait):
			}
			done, text := status()
			line := []rune(bar(done, frame) + " " + text)
			c.mu.Lock()
			// A line that wrapped could not be erased.
			c.draw(string(line[:min(len(line), c.columns()-1)]))
			c.mu.Unlock()
		}
	}()
	return sync.OnceFunc(func() {
		close(stopping)
		<-stopped
		_, _ = c.Write(nil)
	})
}

// draw replaces the bar's line.
func (c *Console) draw(line string) {
	if c.drawn || line != "" {
		_, _ = io.WriteString(c.w, erase+line)
	}
	c.drawn = line != ""
}

// newBar returns a function that draws a bar: filled to a fraction, or with a
// block that swings to and fro with the frame if that is [Unknown].
func newBar() func(done float64, frame int) string {
	bar := progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(io.Discard),
		progressbar.OptionSetWidth(width),
		progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetTheme(progressbar.ThemeASCII))
	return func(done float64, frame int) string {
		if done < 0 {
			const block = "<=>"
			room := width - len(block)
			left := min(frame%(2*room), 2*room-frame%(2*room))
			return "[" + strings.Repeat(".", left) + block + strings.Repeat(".", room-left) + "]"
		}
		_ = bar.Set(min(int(done*steps), steps-1)) // a full bar would stop drawing
		_ = bar.RenderBlank()
		return strings.TrimSpace(bar.String())
	}
}

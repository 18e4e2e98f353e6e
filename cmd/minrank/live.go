package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/minrank/minrank"
	"github.com/minrank/minrank/internal/notation"
)

// liveLine is a line of progress that is redrawn in place, on a terminal only.
type liveLine struct {
	quiet, terminal bool
	done            chan struct{}
	drawing         sync.WaitGroup

	mu   sync.Mutex
	text string
}

const eraseLine = "\r\x1b[K"

func newLiveLine(quiet bool) *liveLine {
	fd := int(os.Stderr.Fd())
	l := &liveLine{quiet: quiet, terminal: !quiet && term.IsTerminal(fd) && os.Getenv("TERM") != "dumb", done: make(chan struct{})}
	if !l.terminal {
		return l
	}
	l.drawing.Go(func() {
		for tick := time.Tick(100 * time.Millisecond); ; {
			select {
			case <-l.done:
				fmt.Fprint(os.Stderr, eraseLine)
				return
			case <-tick:
				l.mu.Lock()
				text := fmt.Sprintf("%6.1f s  %s", time.Since(started).Seconds(), l.text)
				if width, _, err := term.GetSize(fd); err == nil && width > 0 {
					text = text[:min(len(text), width-1)]
				}
				fmt.Fprint(os.Stderr, eraseLine, text)
				l.mu.Unlock()
			}
		}
	})
	return l
}

func (l *liveLine) set(text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = text
}

// print puts a remark above the line.
func (l *liveLine) print(text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.terminal {
		text = eraseLine + text
	}
	if !l.quiet {
		fmt.Fprintln(os.Stderr, text)
	}
}

func (l *liveLine) close() {
	close(l.done)
	l.drawing.Wait()
}

func describeEvent(e minrank.Event) string {
	text := "min-rank " + notation.Range(e.Length)
	if e.Distance.Lower > 0 {
		text += ", distance " + notation.Range(e.Distance)
	}
	return fmt.Sprintf("%s  (%s, at %.1f s)", text, e.By, e.Elapsed.Seconds())
}

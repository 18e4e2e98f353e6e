// Package limit holds the sizes past which input is refused. They lie well above
// real use, and keep a damaged header from exhausting memory.
package limit

import "fmt"

// Limit is the most of something that input may hold.
type Limit struct {
	Most int
	of   string
}

// The limits. docs/formats.md lists them for users.
var (
	Messages = Limit{10_000_000, "messages"}
	Arcs     = Limit{100_000_000, "arcs"}
	Bytes    = Limit{1 << 30, "bytes"}
	Nesting  = Limit{200, "levels of nesting"}
)

// Check returns an error if count is past the limit.
func (l Limit) Check(count int) error {
	if count > l.Most {
		return fmt.Errorf("%d %s, past the limit of %d", count, l.of, l.Most)
	}
	return nil
}

package broadcast_test

import (
	"bytes"
	"context"
	"io"
	"log"
	"os"
	"strings"

	"github.com/minrank/minrank"
	"github.com/minrank/minrank/broadcast"
	"github.com/minrank/minrank/graph"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Two receivers each hold what the other wants, so one packet serves both.
func Example() {
	ctx := context.Background()
	result, err := minrank.Solve(ctx, graph.FromLists([][]int{{1}, {0}}), minrank.Options{})
	check(err)
	code, err := broadcast.New(ctx, result)
	check(err)

	var packet bytes.Buffer
	check(code.Send(ctx, []io.Reader{strings.NewReader("for Ann"), strings.NewReader("for Bob")}, []io.Writer{&packet}))

	ann, err := code.Receiver(minrank.Demand{Receiver: 0, Message: 0})
	check(err)
	_, err = ann.Receive(ctx, []io.Reader{&packet}, map[int]io.Reader{1: strings.NewReader("for Bob")}, os.Stdout)
	check(err)
	// Output: for Ann
}

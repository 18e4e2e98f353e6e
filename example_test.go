package minrank_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/minrank/minrank"
	"github.com/minrank/minrank/graph"
)

func ExampleSolve() {
	// Each of three receivers holds the message of the next.
	in := graph.FromLists([][]int{{1}, {2}, {0}})
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	result, err := minrank.Solve(ctx, in, minrank.Options{Field: 3})
	cancel()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Length.Upper)
	// Output: optimal 2
}

func ExampleSolveGraph() {
	pentagon := simple.NewUndirectedGraph()
	for u := range 5 {
		pentagon.SetEdge(simple.Edge{F: simple.Node(u), T: simple.Node((u + 1) % 5)})
	}
	result, err := minrank.SolveGraph(context.Background(), pentagon, minrank.Options{Block: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("rate %d/%d\n", result.Length.Upper, result.Block)
	// Output: rate 5/2
}

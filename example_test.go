package minrank_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/minrank/minrank"
	"github.com/minrank/minrank/graph"
	"github.com/minrank/minrank/graph/generate"
	"github.com/minrank/minrank/security"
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

func ExampleSecure() {
	result, err := minrank.Secure(context.Background(), generate.Hamming(false), minrank.Goal{}, minrank.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "length", result.Length.Upper, "distance", result.Distance.Lower)
	// Output: optimal length 4 distance 3
}

func ExampleProtect() {
	const overheard, wrong = 2, 1
	result, err := minrank.Protect(context.Background(), generate.Hamming(false), overheard, wrong, minrank.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "length", result.Length.Upper, "over", result.Field)
	// Output: optimal length 8 over GF(16)
}

func ExampleResult_Broadcast() {
	ctx := context.Background()
	result, err := minrank.Secure(ctx, generate.Hamming(false), minrank.Goal{}, minrank.Options{})
	if err != nil {
		log.Fatal(err)
	}
	analysis, err := security.Analyze(ctx, result.Broadcast())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("d", analysis.Distance.Lower, "dual", analysis.DualDistance.Lower, "block security", analysis.At(1).BlockSecurity)
	// Output: d 3 dual 4 block security 1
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

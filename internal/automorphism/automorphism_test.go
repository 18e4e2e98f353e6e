package automorphism_test

import (
	"testing"

	"github.com/minrank/minrank/graph/generate"
	"github.com/minrank/minrank/internal/automorphism"
)

func TestThePetersenGraphHas120AutomorphismsAnd12ThatFixAVertex(t *testing.T) {
	in, _ := generate.Kneser(5, 2)
	var neighbours [][]int
	for _, r := range in.Receivers {
		neighbours = append(neighbours, r.Has)
	}
	colours := make([]uint64, len(neighbours))
	for _, want := range []int{120, 12} {
		if got := 1 + len(automorphism.Find(neighbours, colours, 1000)); got != want {
			t.Errorf("found %d of %d", got, want)
		}
		colours[0] = 1
	}
}

package minrank_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/minrank/minrank"
	"github.com/minrank/minrank/gfq"
)

func load(name string) *minrank.Result {
	r := &minrank.Result{}
	must(0, json.Unmarshal(must(os.ReadFile(filepath.Join("testdata", "result-1", name))), r))
	return r
}

// The golden files are what released versions wrote. Never change one.
func TestStoredResultsOpenWhole(t *testing.T) {
	files := must(os.ReadDir("testdata/result-1"))
	for _, file := range files {
		var want bytes.Buffer
		must(0, json.Compact(&want, must(os.ReadFile(filepath.Join("testdata", "result-1", file.Name())))))
		if got := must(json.Marshal(verified(t, load(file.Name())))); !bytes.Equal(got, want.Bytes()) {
			t.Errorf("%s came back as %s", file.Name(), got)
		}
	}
	if len(files) == 0 {
		t.Error("there are no golden files")
	}
}

func TestVerifyCatchesEachFalseClaim(t *testing.T) {
	for name, c := range map[string]struct {
		file   string
		tamper func(r *minrank.Result)
	}{
		"a missing term":     {"solve.json", func(r *minrank.Result) { r.Transmissions[0] = r.Transmissions[0][1:] }},
		"a shorter length":   {"solve.json", func(r *minrank.Result) { r.Length = minrank.Bounds{Lower: 2, Upper: 2} }},
		"optimal with a gap": {"solve.json", func(r *minrank.Result) { r.Length.Lower-- }},
		"a cyclic witness":   {"solve.json", func(r *minrank.Result) { r.Acyclic = []minrank.Demand{{}, {Receiver: 1, Message: 1}} }},
		"false infeasible":   {"solve.json", func(r *minrank.Result) { r.Status, r.Transmissions, r.Length.Upper = minrank.Infeasible, nil, 0 }},
		"a larger distance":  {"frontier.json", func(r *minrank.Result) { r.Frontier[1].Distance.Lower++; r.Frontier[1].Distance.Upper++ }},
		"an open distance":   {"secure.json", func(r *minrank.Result) { r.Distance.Upper++ }},
		"a leak":             {"secure.json", func(r *minrank.Result) { r.Transmissions[0] = gfq.Sparse{{Index: 1, Value: 1}} }},
		"more secrecy":       {"protect.json", func(r *minrank.Result) { r.Strong.Eavesdrop++ }},
		"more correction":    {"protect.json", func(r *minrank.Result) { r.Strong.Errors++ }},
		"a missing key":      {"protect.json", func(r *minrank.Result) { r.Transmissions[0] = r.Transmissions[0][:1] }},
	} {
		r := load(c.file)
		c.tamper(r)
		if _, err := minrank.Verify(t.Context(), r); err == nil {
			t.Errorf("%s passed", name)
		}
	}
}

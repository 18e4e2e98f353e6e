package code_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/internal/oracle"
)

// BenchmarkDistance times random codes, and where Debian's gap-guava is installed,
// its minimum-weight program on the same matrices.
func BenchmarkDistance(b *testing.B) {
	guava, _ := filepath.Glob("/usr/libexec/*/gap/pkg/guava/bin/minimum-weight")
	for _, size := range [][3]int{{2, 120, 60}, {2, 128, 48}, {3, 72, 36}} {
		f, n := oracle.Field(size[0]), size[1]
		rows := dense(rand.New(rand.NewPCG(2, 2)), f, size[2], n)
		c, name := span(b, f, n, rows), fmt.Sprintf("%v/[%d,%d]", f, n, size[2])
		b.Run(name+"/minrank", func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(c.Distance(b.Context()).Lower), "distance")
			}
		})
		for _, program := range guava {
			b.Run(name+"/guava", func(b *testing.B) {
				for b.Loop() {
					b.ReportMetric(runGuava(b, program, f, n, rows), "distance")
				}
			})
		}
	}
}

func runGuava(b *testing.B, program string, f *gfq.Field, n int, rows []gfq.Sparse) (distance float64) {
	b.Helper()
	text := fmt.Appendf(nil, "%d %d %d\n", len(rows), n, f.Order())
	for _, row := range rows {
		for j := range n {
			text = fmt.Appendf(text, "%d ", row.At(j))
		}
		text = append(text, '\n')
	}
	path := filepath.Join(b.TempDir(), "matrix")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		b.Fatal(err)
	}
	out, err := exec.CommandContext(b.Context(), program, path).Output()
	last := string(out[max(bytes.LastIndex(out, []byte("Minimum weight:")), 0):])
	if _, missing := fmt.Fscanf(strings.NewReader(last), "Minimum weight: %f", &distance); missing != nil {
		b.Fatalf("%v: %s", err, out)
	}
	return distance
}

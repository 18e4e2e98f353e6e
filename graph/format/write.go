package format

import (
	"bufio"
	"fmt"
	"io"

	"github.com/minrank/minrank/graph"
)

// Write writes an instance.
func Write(w io.Writer, in *graph.Instance, format Format) error {
	in, err := in.Normalize()
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	if format == JSON {
		text, _ := in.MarshalJSON()
		out.Write(append(text, '\n'))
	} else {
		writeDIMACS(out, in)
	}
	return out.Flush()
}

func writeDIMACS(out *bufio.Writer, in *graph.Instance) {
	undirected, tag := in.IsUndirected(), 'a'
	if undirected {
		tag = 'e'
		fmt.Fprintf(out, "p edge %d %d\n", in.Messages, in.Arcs()/2)
	} else {
		fmt.Fprintf(out, "p arc %d %d\n", in.Messages, in.Arcs())
	}
	for u, r := range in.Receivers {
		for _, v := range r.Has {
			if u < v || !undirected {
				fmt.Fprintf(out, "%c %d %d\n", tag, u+1, v+1)
			}
		}
	}
}

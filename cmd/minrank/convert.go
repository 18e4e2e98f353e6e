package main

import (
	"bytes"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/minrank/minrank"
	"github.com/minrank/minrank/encode"
	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/graph"
	"github.com/minrank/minrank/graph/format"
	"github.com/minrank/minrank/internal/acyclic"
	"github.com/minrank/minrank/internal/cdcl"
	"github.com/minrank/minrank/internal/demand"
)

type convertFlags struct {
	inputFlags
	to, output           string
	length, field, block int
}

func convertCommand() *cobra.Command {
	var f convertFlags
	cmd := &cobra.Command{
		Use:   "convert FILE --to FORMAT",
		Short: "Write an instance or a result in another format",
		Long: `Writes an instance, or the instance of a result, as json or dimacs.

--to cnf --length K writes the formula that is satisfiable exactly if there is a
code of length K. Given a result, it takes the field, block length and acyclic set
from there.`,
		Example: `  minrank convert graph.dimacs --to json
  minrank convert result.json --to cnf --length 11 | cadical`,
		Args: oneFile("instance or result"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.to, "to", "", "write this `format`")
	flags.StringVarP(&f.output, "output", "o", "", "write to this `file`")
	flags.IntVar(&f.length, "length", 0, "with cnf: ask for a code of at most so many `transmissions`")
	flags.IntVarP(&f.field, "field", "q", 2, "with cnf: ask over GF(`q`), up to 9")
	flags.IntVar(&f.block, "block", 1, "split each message into so many `symbols`")
	_ = cmd.MarkFlagRequired("to")
	f.register(cmd)
	return cmd
}

func (f *convertFlags) run(cmd *cobra.Command, path string) error {
	given := cmd.Flags().Changed
	if (f.to == "cnf") != given("length") || f.length < 0 {
		return usagef("--to cnf and --length K, with K at least 0, go together")
	}
	if err := checkOutput(f.output, path); err != nil {
		return err
	}
	text, err := readAll(path)
	if err != nil {
		return err
	}
	var result *minrank.Result
	if isResult(text) {
		if result, err = parseResult(path, text); err != nil {
			return err
		}
		if !given("field") {
			f.field = result.Field.Order()
		}
		if !given("block") && f.to == "cnf" {
			f.block = result.Block
		}
	}
	in, err := f.parse(displayName(path), bytes.NewReader(text))
	if err != nil {
		return err
	}
	if in, err = in.Block(f.block); err != nil {
		return err
	}
	return emit(f.output, func(w io.Writer) error {
		if f.to == "cnf" {
			return f.writeCNF(cmd.Context(), w, in, result)
		}
		return format.Write(w, in, format.Format(f.to))
	})
}

func (f *convertFlags) writeCNF(ctx context.Context, w io.Writer, in *graph.Instance, result *minrank.Result) error {
	field, err := gfq.New(f.field)
	if err != nil {
		return usagef("-q: %w", err)
	}
	var anchor []int
	if result != nil && result.Block == f.block && !f.complement && !f.undirected {
		number := map[minrank.Demand]int{}
		for i, d := range demand.Of(in).Demands {
			number[minrank.Demand{Receiver: d.Receiver, Message: d.Want}] = i
		}
		for _, d := range result.Acyclic {
			anchor = append(anchor, number[d])
		}
	}
	if anchor == nil {
		if anchor, err = acyclic.Large(ctx, in); err != nil {
			return err
		}
	}
	var formula cdcl.Text
	if _, err := encode.New(func(clause []int32) bool { formula.Add(clause); return true }, in, field, f.length, anchor); err != nil {
		return err
	}
	fmt.Fprintf(w, "c Satisfiable exactly if there is a linear index code of length at most %d over %v.\n", f.length, field)
	return formula.Write(w)
}

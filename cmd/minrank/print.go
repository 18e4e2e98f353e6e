package main

import (
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/minrank/minrank"
	"github.com/minrank/minrank/internal/notation"
)

// showFlags ask for more of a result in its text form.
type showFlags struct {
	decoders, matrix bool
	// stored says that a file has the result, so that a long code need not be printed.
	stored bool
}

func (f *showFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.decoders, "decoders", false, "show how each receiver decodes")
	cmd.Flags().BoolVar(&f.matrix, "matrix", false, "show the fitting matrix")
}

const longCode = 100

func printResult(w io.Writer, r *minrank.Result, show showFlags) error {
	fmt.Fprintf(w, "%s: %s\n", r.Status, notation.Answer(r))
	if r.Status != minrank.Infeasible {
		fmt.Fprintf(w, "lower bound: %d, from %s\n", r.Length.Lower, notation.Reason(r))
	}
	if r.Transmissions != nil {
		fmt.Fprintf(w, "upper bound: %d, from this checked code (%s)\n", r.Length.Upper, notation.Finder(r))
	}
	if r.Block > 1 && r.Transmissions != nil {
		fmt.Fprintf(w, "rate: %d/%d = %.4g transmissions for each symbol of a message\n", r.Length.Upper, r.Block, float64(r.Length.Upper)/float64(r.Block))
	}
	fmt.Fprintf(w, "time: %.3f s\n", r.Elapsed.Seconds())
	if r.Transmissions == nil {
		return nil
	}
	fmt.Fprintln(w)
	for t, row := range r.Transmissions {
		if show.stored && t == longCode {
			fmt.Fprintf(w, "  and %d more, in the result file\n", len(r.Transmissions)-t)
			break
		}
		fmt.Fprintf(w, "  y%d = %s\n", t+1, notation.Sum(r, row))
	}
	if err := printDecoders(w, r, show); err != nil {
		return err
	}
	printSecurity(w, r)
	return nil
}

func printSecurity(w io.Writer, r *minrank.Result) {
	fmt.Fprintln(w, "\nFor the code that tells an eavesdropper least, run 'minrank secure'.")
}

func printDecoders(w io.Writer, r *minrank.Result, show showFlags) error {
	if !show.decoders && !show.matrix {
		return nil
	}
	decoders, err := r.Decoders()
	if err != nil {
		return err
	}
	if isGraph := r.Instance.IsDigraph(); show.decoders {
		fmt.Fprintln(w)
		for _, d := range decoders {
			fmt.Fprintf(w, "  receiver %s: %s\n", notation.Receiver(r, d.Receiver, isGraph), notation.Decoding(r, d))
		}
	}
	if show.matrix {
		fmt.Fprintln(w, "\nfitting matrix (a dot is a forced zero):")
		width := len(strconv.Itoa(r.Field.Order() - 1))
		for _, d := range decoders {
			fmt.Fprint(w, " ")
			for j := range r.Instance.Messages * r.Block {
				entry := "."
				if notation.Free(r, d.Demand, j) {
					entry = strconv.Itoa(int(d.Row.At(j)))
				}
				fmt.Fprintf(w, " %*s", width, entry)
			}
			fmt.Fprintln(w)
		}
	}
	return nil
}

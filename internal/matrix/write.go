package matrix

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/minrank/minrank/gfq"
	"github.com/minrank/minrank/internal/limit"
	"github.com/minrank/minrank/internal/sheet"
)

// Dialects are the forms that [Table.Write] knows.
var Dialects = []string{"csv", "gap", "sage", "matlab"}

// Table is a matrix with names for its rows and columns.
type Table struct {
	// Variable is what a program will call it.
	Variable              string
	Field                 *gfq.Field
	Rows                  []gfq.Sparse
	RowNames, ColumnNames []string
}

// Write writes the table in one of [Dialects]. An entry is an integer whose base-p
// digits are its coefficients modulo the Conway polynomial.
func (t Table) Write(w io.Writer, dialect string) error {
	if err := limit.Bytes.Check(2 * len(t.Rows) * len(t.ColumnNames)); err != nil {
		return fmt.Errorf("written out in full, the matrix would take %w", err)
	}
	out := bufio.NewWriter(w)
	p, q := t.Field.Characteristic(), t.Field.Order()
	switch dialect {
	case "csv":
		fmt.Fprintf(out, ",%s\n", join(t.ColumnNames, sheet.Cell))
		for i, row := range t.Rows {
			fmt.Fprintf(out, "%s,%s\n", sheet.Cell(t.RowNames[i]), t.entries(row))
		}
	case "gap": // Z(q) is a root of the Conway polynomial
		fmt.Fprintf(out, "%sColumns := [%s];;\n%[1]s := List([\n", t.Variable, join(t.ColumnNames, gapString))
		t.rows(out, "  [%s]", ",\n")
		fmt.Fprintf(out, "], row -> List(row, a -> ValuePol(CoefficientsQadic(a, %d), Z(%d)) + 0*Z(%[2]d)));;\n", p, q)
	case "sage":
		fmt.Fprintf(out, "%sColumns = [%s]\nF = GF(%d, 'a')\n", t.Variable, join(t.ColumnNames, strconv.QuoteToASCII), q)
		fmt.Fprintf(out, "%s = matrix(F, [[sum(c * F.gen()**i for i, c in enumerate(ZZ(a).digits(%d))) for a in row] for row in [\n", t.Variable, p)
		t.rows(out, "  [%s]", ",\n")
		fmt.Fprintln(out, "]])")
	default:
		fmt.Fprintf(out, "%% Entries of %v, as integers.\n%sColumns = {%s};\n%[2]s = [\n", t.Field, t.Variable, join(t.ColumnNames, matlabString))
		t.rows(out, "  %s", ";\n")
		fmt.Fprintln(out, "];")
	}
	return out.Flush()
}

func (t Table) rows(out io.Writer, format, between string) {
	for i, row := range t.Rows {
		if i == len(t.Rows)-1 {
			between = "\n"
		}
		fmt.Fprintf(out, format+between, t.entries(row))
	}
}

func (t Table) entries(row gfq.Sparse) string {
	words := make([]string, len(t.ColumnNames))
	for j := range words {
		words[j] = strconv.Itoa(int(row.At(j)))
	}
	return strings.Join(words, ",")
}

func join(names []string, quote func(string) string) string {
	quoted := make([]string, len(names))
	for j, name := range names {
		quoted[j] = quote(name)
	}
	return strings.Join(quoted, ",")
}

func gapString(name string) string {
	text := []byte{'"'}
	for _, c := range []byte(name) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			text = fmt.Appendf(text, `\%03o`, c)
		} else {
			text = append(text, c)
		}
	}
	return string(append(text, '"'))
}

// matlabString spells control characters out, for MATLAB has no escapes.
func matlabString(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) }) {
		name = strconv.Quote(name)
	}
	return "'" + strings.ReplaceAll(name, "'", "''") + "'"
}

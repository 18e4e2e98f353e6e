package broadcast

import (
	"crypto/subtle"

	"github.com/klauspost/reedsolomon"

	"github.com/minrank/minrank/gfq"
)

// mixer multiplies slices of bytes by a matrix, with vector instructions.
type mixer struct {
	rows []gfq.Sparse
	// dense does all the rows in one pass. It is nil where term by term is quicker.
	dense  reedsolomon.Encoder
	shards [][]byte
}

func newMixer(rows []gfq.Sparse, inputs int) *mixer {
	const mostShards = 256
	m, cost := &mixer{rows: rows}, 0
	for _, row := range rows {
		cost += len(row)
	}
	if len(rows) == 0 || inputs+len(rows) > mostShards || 4*cost < inputs*len(rows) {
		return m
	}
	matrix := make([][]byte, len(rows))
	for i, row := range rows {
		matrix[i] = make([]byte, inputs)
		for _, t := range row {
			matrix[i][t.Index] = byte(t.Value)
		}
	}
	if dense, err := reedsolomon.New(inputs, len(rows), reedsolomon.WithCustomMatrix(matrix)); err == nil {
		m.dense = dense
	}
	return m
}

// mix sets each output to its row's combination of the inputs. All are of one length.
func (m *mixer) mix(inputs, outputs [][]byte) error {
	if m.dense != nil {
		m.shards = append(append(m.shards[:0], inputs...), outputs...)
		return m.dense.Encode(m.shards)
	}
	var field reedsolomon.LowLevel
	for i, row := range m.rows {
		out := outputs[i]
		if len(row) == 0 {
			clear(out)
		}
		for at, t := range row {
			switch in := inputs[t.Index]; {
			case at == 0:
				field.GalMulSlice(byte(t.Value), in, out)
			case t.Value == 1:
				subtle.XORBytes(out, out, in)
			default:
				field.GalMulSliceXor(byte(t.Value), in, out)
			}
		}
	}
	return nil
}

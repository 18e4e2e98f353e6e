package broadcast

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/minrank/minrank"
	"github.com/minrank/minrank/gfq"
)

// Receiver gets the file of one demand back. It is safe for concurrent use.
type Receiver struct {
	code     *Code
	message  int
	decoders []minrank.Decoder // for each symbol, over bytesField
	needs    []int
}

// Receiver prepares to decode a message that a receiver wants.
func (c *Code) Receiver(d minrank.Demand) (*Receiver, error) {
	all, err := c.result.Decoders()
	if err != nil {
		return nil, err
	}
	r := &Receiver{code: c, message: d.Message}
	for _, decoder := range all {
		if decoder.Receiver != d.Receiver || decoder.Message/c.block != d.Message {
			continue
		}
		r.decoders = append(r.decoders, minrank.Decoder{Transmissions: c.lift(decoder.Transmissions), Held: c.lift(decoder.Held)})
		for _, t := range decoder.Held {
			r.needs = append(r.needs, t.Index/c.block)
		}
	}
	if r.decoders == nil {
		return nil, fmt.Errorf("there is no receiver %d that wants message %d", d.Receiver+1, d.Message+1)
	}
	slices.Sort(r.needs)
	r.needs = slices.Compact(r.needs)
	return r, nil
}

// Needs lists the messages whose files decoding takes. The receiver holds them all.
func (r *Receiver) Needs() []int { return slices.Clone(r.needs) }

// Damage lists the packets, from 0, that decoding had to do without.
type Damage struct{ Lost, Altered []int }

// Receive writes the wanted file. It takes a packet for each transmission, nil for
// one that is lost, and the files that it needs, by message.
//
// A code that corrects δ errors bears any damage in which lost packets and twice the
// altered ones come to at most 2δ. More than that, a wrong file, or the packets of
// another code or a mix of broadcasts, is an error. Each segment is written only
// after it has passed its hash, but an error may come after some have been.
func (r *Receiver) Receive(ctx context.Context, packets []io.Reader, has map[int]io.Reader, out io.Writer) (Damage, error) {
	if len(packets) != len(r.code.rows) {
		return Damage{}, fmt.Errorf("the code has %d packets, not %d", len(r.code.rows), len(packets))
	}
	s := &reception{Receiver: r, inbox: inbox{Code: r.code, packets: slices.Clone(packets)}}
	err := s.readHeaders()
	size := r.code.block * int(s.header.Chunk)
	for _, j := range r.needs {
		if err == nil && has[j] == nil {
			err = fmt.Errorf("decoding needs the file of message %d", j+1)
		}
		s.held = append(s.held, frame{message: j, source: has[j], buffer: make([]byte, size)})
	}
	s.wanted = frame{message: r.message, buffer: make([]byte, size)}
	for last := false; !last && err == nil; s.segment++ {
		if err = ctx.Err(); err == nil {
			last, err = s.decode(out)
		}
	}
	return s.damage, err
}

// reception is one call of Receive.
type reception struct {
	*Receiver
	inbox
	held    []frame
	wanted  frame
	segment uint64
	// mixer takes the packets in base, and then the symbols of the held files.
	mixer *mixer
	base  []int
}

func (s *reception) decode(out io.Writer) (last bool, err error) {
	size, err := s.readChunks()
	if err == nil {
		err = s.prepare()
	}
	if err != nil {
		return false, err
	}
	block, inputs := s.block, s.chunksOf(s.base)
	for i := range s.held {
		f := &s.held[i]
		if err := f.fill(); err != nil {
			return false, err
		} else if f.filled > block*size-trailer {
			return false, errMismatch
		}
		f.seal(&s.header, s.segment, block*size)
		inputs = cut(inputs, f.buffer, block, size)
	}
	if err := s.mixer.mix(inputs, cut(nil, s.wanted.buffer, block, size)); err != nil {
		return false, err
	}
	data, err := s.wanted.open(&s.header, s.segment, block*size)
	if err == nil {
		_, err = out.Write(data)
	}
	return size < int(s.header.Chunk), err
}

// prepare writes the decoders in terms of packets that are sound.
func (s *reception) prepare() error {
	base, block := s.sound(), s.block
	if s.errors > 0 {
		base = base[:s.rank]
	}
	if slices.Equal(base, s.base) {
		return nil
	}
	rows := make([]gfq.Sparse, block)
	for a, d := range s.decoders {
		for _, t := range d.Transmissions {
			at, present := slices.BinarySearch(base, t.Index)
			combination := gfq.Sparse{{Index: at, Value: 1}}
			if !present && s.errors == 0 {
				return fmt.Errorf("packet %d is missing, and this code corrects no errors", t.Index+1)
			} else if !present {
				combination = s.interpolation(base, t.Index)
			}
			rows[a] = bytesField.Combine(rows[a], t.Value, combination)
		}
		for _, t := range d.Held {
			at, _ := slices.BinarySearch(s.needs, t.Index/block)
			rows[a] = append(rows[a], gfq.Term{Index: len(base) + at*block + t.Index%block, Value: t.Value})
		}
	}
	s.base, s.mixer = base, newMixer(rows, len(base)+len(s.needs)*block)
	return nil
}

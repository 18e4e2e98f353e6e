package broadcast

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minrank/minrank/gfq"
)

// inbox reads packets, and sets aside those that are damaged. It trusts no packet's
// word about itself: within the damage that a code bears, the sound ones are a majority.
type inbox struct {
	*Code
	packets []io.Reader // nil once set aside
	header  header
	chunks  [][]byte // of the present segment
	damage  Damage

	// predictor gives the other sound packets from the first rank of them.
	predictor *mixer
	predicted []byte
}

func (in *inbox) sound() (numbers []int) {
	for t, r := range in.packets {
		if r != nil {
			numbers = append(numbers, t)
		}
	}
	return numbers
}

func (in *inbox) chunksOf(numbers []int) (chunks [][]byte) {
	for _, t := range numbers {
		chunks = append(chunks, in.chunks[t])
	}
	return chunks
}

func (in *inbox) setAside(t int, list *[]int) {
	in.packets[t], in.predictor, *list = nil, nil, append(*list, t)
	slices.Sort(*list)
}

// bearable returns an error if there is more damage than the code corrects. A code
// that corrects none may still do without a packet that this receiver has no use for.
func (in *inbox) bearable(hint string) error {
	lost, altered := len(in.damage.Lost), len(in.damage.Altered)
	if lost+2*altered <= 2*in.errors || in.errors == 0 && altered == 0 && lost < len(in.packets) {
		return nil
	}
	return fmt.Errorf("of the %d packets, %d are lost and at least %d %s; the code bears %d altered, or %d lost", len(in.packets), lost, altered, hint, in.errors, 2*in.errors)
}

// vote reads something from each sound packet, and sets aside those that differ
// from the commonest.
func vote[T comparable](in *inbox, read func(t int) (T, error)) (winner T) {
	values, counts := make([]T, len(in.packets)), map[T]int{}
	for _, t := range in.sound() {
		var err error
		if values[t], err = read(t); err != nil {
			in.setAside(t, &in.damage.Lost)
		} else if counts[values[t]]++; counts[values[t]] > counts[winner] {
			winner = values[t]
		}
	}
	for _, t := range in.sound() {
		if values[t] != winner {
			in.setAside(t, &in.damage.Altered)
		}
	}
	return winner
}

func (in *inbox) readHeaders() error {
	for t, r := range in.packets {
		if r == nil {
			in.setAside(t, &in.damage.Lost)
		}
	}
	h := vote(in, func(t int) (h header, err error) {
		err = binary.Read(in.packets[t], binary.BigEndian, &h)
		h.Number -= uint32(t + 1)
		return h, err
	})
	switch format := string(h.Format[:]); {
	case len(in.sound()) == 0:
		return errors.New("there are no packets")
	case format != packetFormat && strings.HasPrefix(format, "minrank-packet/"):
		return fmt.Errorf("the packets are in the format %q, and this release reads %q", format, packetFormat)
	case format != packetFormat || h.Number != 0 || h.Chunk > largestChunk || h.Chunk < grain:
		return errors.New("these are no packets of minrank, or they are damaged or out of order")
	case h.Code != in.fingerprint:
		return errors.New("the packets were sent with another code")
	}
	in.header, in.chunks = h, make([][]byte, len(in.packets))
	in.predicted = make([]byte, 2*in.errors*int(h.Chunk))
	return in.bearable("are altered or of another broadcast")
}

// readChunks reads the next segment, and returns the size of its chunks.
func (in *inbox) readChunks() (size int, err error) {
	size = vote(in, func(t int) (int, error) {
		buffer := slices.Grow(in.chunks[t][:0], int(in.header.Chunk))[:in.header.Chunk]
		n, err := readSome(in.packets[t], buffer)
		in.chunks[t] = buffer[:n]
		return n, err
	})
	if err := in.bearable("are of the wrong size"); err != nil {
		return 0, err
	} else if size < grain {
		return 0, errors.New("the packets are cut short")
	}
	for in.errors > 0 {
		place, err := in.disagreement(size)
		if place < 0 || err != nil {
			return size, err
		}
		if !in.locate(place) {
			return 0, fmt.Errorf("more packets are altered than the code corrects, which is %d with none lost", in.errors)
		} else if err := in.bearable("are altered"); err != nil {
			return 0, err
		}
	}
	return size, nil
}

// disagreement returns a place at which the sound chunks are no word of the code, or −1.
func (in *inbox) disagreement(size int) (int, error) {
	sound := in.sound()
	base, others := sound[:in.rank], sound[in.rank:]
	if in.predictor == nil {
		var rows []gfq.Sparse
		for _, t := range others {
			rows = append(rows, in.interpolation(base, t))
		}
		in.predictor = newMixer(rows, len(base))
	}
	predicted := cut(nil, in.predicted, len(others), size)
	if err := in.predictor.mix(in.chunksOf(base), predicted); err != nil {
		return -1, err
	}
	for at, t := range others {
		if !bytes.Equal(predicted[at], in.chunks[t]) {
			place := 0
			for predicted[at][place] == in.chunks[t][place] {
				place++
			}
			return place, nil
		}
	}
	return -1, nil
}

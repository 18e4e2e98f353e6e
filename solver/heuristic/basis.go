package heuristic

import (
	"math/bits"
	"math/rand/v2"

	"github.com/minrank/minrank/gfq"
)

// basis is a subspace that shrinks as constraints arrive, with one step of undo.
// Its vectors lie one after another in words.
type basis struct {
	field         *gfq.Field
	stride        int
	words, before []uint64
	work          int
}

func (b *basis) dim() int { return len(b.words) / b.stride }

func (b *basis) vector(i int) gfq.Vector { return b.words[i*b.stride:][:b.stride] }

// reset makes the basis that of the whole space.
func (b *basis) reset(length int) {
	b.words = append(b.words[:0], make([]uint64, length*b.stride)...)
	for t := range length {
		b.field.Set(b.vector(t), t, 1)
	}
}

// meets returns the first basis vector whose product with v is not zero, or −1.
func (b *basis) meets(v gfq.Vector) int {
	b.work += 4 + len(b.words)
	if b.field.Order() == 2 && b.stride == 1 {
		x := v[0]
		for i, w := range b.words {
			if bits.OnesCount64(w&x)&1 != 0 {
				return i
			}
		}
		return -1
	}
	b.work += 3 * len(b.words)
	for i := range b.dim() {
		if b.field.Dot(b.vector(i), v) != 0 {
			return i
		}
	}
	return -1
}

// cut keeps the part that is orthogonal to v, and reports whether that is less.
func (b *basis) cut(v gfq.Vector) bool {
	p := b.meets(v)
	if p < 0 {
		return false
	}
	f, pivot := b.field, b.vector(p)
	rest := append(append(b.before[:0], b.words[:p*b.stride]...), b.words[(p+1)*b.stride:]...)
	b.words, b.before = rest, b.words
	b.work += 20 + len(rest)
	if f.Order() == 2 && b.stride == 1 {
		x, y := v[0], pivot[0]
		for i := p; i < len(rest); i++ {
			rest[i] ^= y & -uint64(bits.OnesCount64(rest[i]&x)&1)
		}
		return true
	}
	scale := f.Neg(f.Inv(f.Dot(pivot, v)))
	for i := p; i < b.dim(); i++ {
		f.AddScaled(b.vector(i), f.Mul(scale, f.Dot(b.vector(i), v)), pivot)
	}
	return true
}

// sample makes v a random member.
func (b *basis) sample(v gfq.Vector, random *rand.Rand) {
	clear(v)
	for i := range b.dim() {
		b.field.AddScaled(v, gfq.Element(random.IntN(b.field.Order())), b.vector(i))
	}
}

// undo takes back the last cut that returned true.
func (b *basis) undo() { b.words, b.before = b.before, b.words }

package solver

// Entry says whether an entry of the fitting matrix is zero. No change of basis
// alters that, so it means the same to every strategy, on every anchor.
type Entry struct {
	Demand, Message int
	Zero            bool
}

// focus is the one question of a board that searches a cube. The board's lock guards it.
type focus struct {
	length    int
	cube      []Entry
	refutedBy string
}

// Focus turns a new board to one question: is there a code of at most this length
// whose fitting matrix has the entries of the cube? A strategy may ignore entries.
// A refutation then moves no bound, for it holds only within the cube.
func (b *Board) Focus(length int, cube []Entry) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.focus = &focus{length: length, cube: cube}
	b.open = b.questions()
}

// Cube returns the entries that [Board.Focus] has fixed.
func (b *Board) Cube() []Entry {
	if b.focus == nil {
		return nil
	}
	return b.focus.cube
}

// CubeRefutedBy names the strategy that has refuted the cube, or returns "".
func (b *Board) CubeRefutedBy() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.focus == nil {
		return ""
	}
	return b.focus.refutedBy
}

func (b *Board) cubeQuestions() []Question {
	if f := b.focus; f.refutedBy == "" && b.lower <= f.length && f.length < b.upper {
		return []Question{{Length: f.length}}
	}
	return nil
}

package sat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/minrank/minrank/internal/cdcl"
)

// outside runs a SAT-competition program on a temporary file.
type outside struct {
	cdcl.Text
	ctx     context.Context
	command []string
	model   map[int32]bool
}

func (o *outside) Value(variable int32) bool { return o.model[variable] }

func (o *outside) solve(spend func(int) bool) (cdcl.Answer, error) {
	file, err := os.CreateTemp("", "minrank-*.cnf")
	if err != nil {
		return cdcl.Unknown, err
	}
	defer os.Remove(file.Name())
	if err := errors.Join(o.Write(file), file.Close()); err != nil {
		return cdcl.Unknown, err
	}

	ctx, stop := context.WithCancel(o.ctx)
	defer stop()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, o.command[0], append(slices.Clone(o.command[1:]), file.Name())...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &stdout, &stderr, 100*time.Millisecond
	isolate(cmd)
	if err := cmd.Start(); err != nil {
		if ctx.Err() != nil {
			return cdcl.Unknown, nil
		}
		return cdcl.Unknown, fmt.Errorf("cannot run %w: %w", cdcl.ErrOutside, err)
	}
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	const poll = time.Millisecond
	for {
		select {
		case err := <-done:
			if ctx.Err() != nil {
				return cdcl.Unknown, nil
			}
			return o.read(stdout.String(), stderr.String(), cmd.ProcessState.ExitCode(), err)
		case <-time.After(poll):
			if !spend(int(poll)) {
				stop()
			}
		}
	}
}

// read takes an answer only from a status line that the exit code does not
// contradict: a solver that crashed has proven nothing.
func (o *outside) read(stdout, stderr string, exit int, failure error) (cdcl.Answer, error) {
	status := ""
	o.model = map[int32]bool{}
	for line := range strings.Lines(stdout) {
		if rest, ok := strings.CutPrefix(line, "s "); ok {
			status = strings.TrimSpace(rest)
		} else if rest, ok := strings.CutPrefix(line, "v "); ok {
			for word := range strings.FieldsSeq(rest) {
				if l, err := strconv.ParseInt(word, 10, 32); err == nil && l > 0 {
					o.model[int32(l)] = true
				}
			}
		}
	}
	switch {
	case status == "UNSATISFIABLE" && (exit == 20 || exit == 0):
		return cdcl.Unsatisfiable, nil
	case status == "SATISFIABLE" && (exit == 10 || exit == 0) && len(o.model) > 0:
		return cdcl.Satisfiable, nil
	case status == "SATISFIABLE":
		return cdcl.Unknown, fmt.Errorf("%w %s printed no model; it must print \"v\" lines", cdcl.ErrOutside, o.command[0])
	}
	if failure == nil {
		failure = errors.New("no \"s\" line")
	}
	complaint, _, _ := strings.Cut(strings.TrimSpace(stderr), "\n")
	return cdcl.Unknown, fmt.Errorf("%w %s gave no answer (%w) %s", cdcl.ErrOutside, o.command[0], failure, complaint)
}

package cluster

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/minrank/minrank/internal/atomicfile"
	"github.com/minrank/minrank/internal/filelock"
	"github.com/minrank/minrank/internal/notation"
)

const jobFormat = "minrank-job/1"

// job is one submission. Task t of its array takes pieces t, t+Tasks, and so on.
type job struct {
	Format string `json:"format"`
	ID     string `json:"id,omitzero"`
	Tasks  int    `json:"tasks"`
	Pieces []int  `json:"pieces"`
}

// HasSlurm reports whether jobs can be submitted from here.
func HasSlurm() bool {
	_, err := exec.LookPath("sbatch")
	return err == nil
}

func slurm(ctx context.Context, command string, args ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, command, args...)
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", command, err, bytes.TrimSpace(complaint.Bytes()))
	}
	return string(out), nil
}

var (
	arrayLimits = regexp.MustCompile(`(?i)(?:MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)
	jobID       = regexp.MustCompile(`(?m)^(\d+)(;|$)`)
)

// mostTasks returns the site's limit on the tasks of one array.
func mostTasks(ctx context.Context) (int, error) {
	most := 1000 // within Slurm's default
	config, _ := slurm(ctx, "scontrol", "show", "config")
	for i, match := range arrayLimits.FindAllStringSubmatch(config, -1) {
		if n, _ := strconv.Atoi(match[1]); i == 0 || n < most {
			most = n
		}
	}
	if most == 0 {
		return 0, errors.New("this site has job arrays turned off; --local runs the pieces here")
	}
	return most, nil
}

// jobs returns the IDs of the submissions so far, and how many there were.
func (f *Folder) jobs() (ids []string, count int) {
	for {
		var j job
		if err := load(f.path("jobs/%d.json", count+1), &j); err != nil {
			return ids, count
		}
		if count++; j.ID != "" {
			ids = append(ids, j.ID)
		}
	}
}

// Queued returns the ID of the job of each task that is still waiting or running.
func (f *Folder) Queued(ctx context.Context) ([]string, error) {
	ids, _ := f.jobs()
	if ids == nil || !HasSlurm() {
		return nil, nil
	}
	queue, err := slurm(ctx, "squeue", "--noheader", "--array", "--format=%F", "--user="+strconv.Itoa(os.Getuid()))
	return slices.DeleteFunc(strings.Fields(queue), func(id string) bool { return !slices.Contains(ids, id) }), err
}

// Submission says how to submit.
type Submission struct {
	// Program is minrank, at a path that the nodes share.
	Program string
	// Tasks, if positive, caps the array, and Running the tasks that run at a time.
	Tasks, Running int
	// Options go to sbatch.
	Options []string
}

// Submit sends the open pieces to Slurm as one job array, and returns its ID and size.
func (f *Folder) Submit(ctx context.Context, pieces []int, s Submission) (id string, tasks int, err error) {
	if err := os.MkdirAll(f.path("jobs"), 0o777); err != nil {
		return "", 0, err
	}
	lock, err := filelock.Open(f.path("jobs/lock"))
	if err != nil {
		return "", 0, err
	}
	defer lock.Close()
	if queued, err := f.Queued(ctx); err != nil {
		return "", 0, err
	} else if len(queued) > 0 {
		return "", 0, fmt.Errorf("job %s still has %s in the queue; wait, or end it with 'scancel %[1]s'", queued[0], notation.Count(len(queued), "task"))
	}
	if tasks, err = mostTasks(ctx); err != nil {
		return "", 0, err
	} else if s.Tasks > 0 {
		tasks = min(tasks, s.Tasks)
	}
	_, number := f.jobs()
	number++
	j, script := job{Format: jobFormat, Tasks: min(tasks, len(pieces)), Pieces: pieces}, f.path("jobs/%d.sh", number)
	if err := errors.Join(f.writeScript(script, s.Program, number), store(f.path("jobs/%d.json", number), j)); err != nil {
		return "", 0, err
	}
	array := fmt.Sprintf("--array=0-%d", j.Tasks-1)
	if s.Running > 0 {
		array += fmt.Sprintf("%%%d", s.Running)
	}
	script, _ = filepath.Abs(script)
	// The script sets up its own log, since sbatch would expand a % in the path.
	out, err := slurm(ctx, "sbatch", slices.Concat([]string{"--job-name=minrank", "--output=/dev/null"}, s.Options, []string{"--parsable", array, script})...)
	if err != nil {
		return "", 0, err
	}
	match := jobID.FindStringSubmatch(out)
	if match == nil {
		return "", 0, fmt.Errorf("sbatch gave no job ID, but %q", out)
	}
	j.ID = match[1]
	return j.ID, j.Tasks, store(f.path("jobs/%d.json", number), j)
}

func (f *Folder) writeScript(path, program string, number int) error {
	root, err := filepath.Abs(f.root)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, fmt.Appendf(nil, `#!/bin/sh
exec >>%[2]s/jobs/%[3]d."$SLURM_ARRAY_TASK_ID".log 2>&1
exec %[1]s cluster work %[2]s --job %[3]d --task "$SLURM_ARRAY_TASK_ID" --threads "${SLURM_CPUS_PER_TASK:-1}"
`, notation.Shell(program), notation.Shell(root), number))
}

// Task returns the pieces of one task of a submission.
func (f *Folder) Task(number, task int) (pieces []int, err error) {
	var j job
	path := f.path("jobs/%d.json", number)
	if err := load(path, &j); err != nil {
		return nil, err
	}
	if j.Format != jobFormat || task < 0 || task >= j.Tasks || slices.ContainsFunc(j.Pieces, func(piece int) bool { return piece < 1 || piece > f.Pieces() }) {
		return nil, fmt.Errorf("%s is damaged, or has no task %d", path, task)
	}
	for at := task; at < len(j.Pieces); at += j.Tasks {
		pieces = append(pieces, j.Pieces[at])
	}
	return pieces, nil
}

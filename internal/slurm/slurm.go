// Package slurm sends the shards of a campaign to Slurm, as a job array followed
// by a merge. It speaks to Slurm only through sbatch and scontrol.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lambdaloss/lambdaloss/internal/shell"
)

// Request is a campaign to be completed.
type Request struct {
	// Program and Dir are absolute paths that every node can reach.
	Program, Dir string
	// Arguments make the program run the whole campaign.
	Arguments []string
	// Of Points points, those at the Missing places have no result yet.
	Points  int
	Missing []int
	// Tasks limits the array; zero leaves that to Slurm's MaxArraySize.
	Tasks int
	// Options go to sbatch as they are.
	Options []string
}

// Check refuses a request whose options would undo the array.
func (r Request) Check() error {
	if r.Tasks < 0 {
		return errors.New("--tasks must be positive")
	}
	if strings.Contains(r.Dir, `\`) {
		return errors.New("sbatch cannot write logs to a path with a backslash; choose another folder")
	}
	for _, option := range r.Options {
		if name, _, _ := strings.Cut(option, "="); name == "--array" || name == "--wrap" || strings.HasPrefix(name, "-a") {
			return fmt.Errorf("sbatch's %s is set by submit itself; use --tasks to limit the array", name)
		}
	}
	return nil
}

// job is one call of sbatch, which reads the script from its standard input.
type job struct {
	options []string
	script  string
}

const logFolder = "logs"

func (r Request) job(name, log string, options []string, command string) job {
	logs := strings.ReplaceAll(filepath.Join(r.Dir, logFolder), "%", "%%") // sbatch reads the path as a pattern
	usual := []string{"--parsable", "--job-name=" + name, "--output=" + logs + "/" + log, "--open-mode=append"}
	return job{slices.Concat(usual, r.Options, options), "#!/bin/sh\nexec " + command + "\n"}
}

// array has a task for each shard that lacks a point.
func (r Request) array(ctx context.Context) (j job, tasks int) {
	shards := min(r.Points, largestIndex(ctx))
	if r.Tasks > 0 {
		shards = min(shards, r.Tasks)
	}
	var indices []int
	for _, place := range r.Missing {
		indices = append(indices, place%shards+1)
	}
	indices = slices.Compact(slices.Sorted(slices.Values(indices)))
	command := shell.Join(slices.Concat([]string{r.Program}, r.Arguments, []string{"--out", r.Dir})) +
		fmt.Sprintf(` --shard "$SLURM_ARRAY_TASK_ID/%d" --workers "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`, shards)
	return r.job("lambdaloss", "%A_%a.log", []string{"--array=" + ranges(indices)}, command), len(indices)
}

// merge runs however the tasks end, so that its log lists what is missing.
func (r Request) merge(array string) job {
	return r.job("lambdaloss-merge", "merge-%j.log", []string{"--dependency=afterany:" + array, "--cpus-per-task=1"},
		shell.Join([]string{r.Program, "merge", r.Dir}))
}

var maxArraySize = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)

// largestIndex is the largest index that an array may have.
func largestIndex(ctx context.Context) int {
	size := 1001 // Slurm's default; sbatch has the last word
	config, _ := exec.CommandContext(ctx, "scontrol", "show", "config").Output()
	if found := maxArraySize.FindSubmatch(config); found != nil {
		size, _ = strconv.Atoi(string(found[1]))
	}
	return max(size-1, 1)
}

// ranges writes sorted indices as 1-3,7.
func ranges(indices []int) string {
	var parts []string
	for first, i := 0, 0; i < len(indices); i++ {
		if i+1 < len(indices) && indices[i+1] == indices[i]+1 {
			continue
		}
		part := strconv.Itoa(indices[first])
		if i > first {
			part += "-" + strconv.Itoa(indices[i])
		}
		parts, first = append(parts, part), i+1
	}
	return strings.Join(parts, ",")
}

// Describe writes what Submit would run.
func (r Request) Describe(ctx context.Context, w io.Writer) error {
	array, tasks := r.array(ctx)
	text := fmt.Sprintf("# %d of %d points are missing, in %d tasks\n", len(r.Missing), r.Points, tasks)
	for _, j := range []job{array, r.merge("ARRAY_JOB_ID")} {
		text += fmt.Sprintf("sbatch %s <<'SCRIPT'\n%sSCRIPT\n", shell.Join(j.options), j.script)
	}
	_, err := io.WriteString(w, text)
	return err
}

// Submit sends the array and the merge, and writes their job numbers.
func (r Request) Submit(ctx context.Context, w io.Writer) error {
	logs := filepath.Join(r.Dir, logFolder)
	if err := os.MkdirAll(logs, 0o777); err != nil {
		return err
	}
	array, tasks := r.array(ctx)
	arrayID, err := array.submit(ctx)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "job %s: %d of %d points, in %d tasks\n", arrayID, len(r.Missing), r.Points, tasks)
	mergeID, err := r.merge(arrayID).submit(ctx)
	if err != nil {
		return fmt.Errorf("the array is submitted, but not its merge; run merge yourself when it ends: %w", err)
	}
	_, err = fmt.Fprintf(w, "job %s: the merge and the report\nlogs: %s\n", mergeID, logs)
	return err
}

var jobID = regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(?:;\S+)?$`)

func (j job) submit(ctx context.Context) (id string, err error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, "sbatch", j.options...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(j.script), &complaint
	answer, err := cmd.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", errors.New("sbatch is not installed here; submit from a Slurm login node, or use run --shard with another scheduler")
	} else if err != nil {
		return "", fmt.Errorf("sbatch refused the job (%w): %s", err, bytes.TrimSpace(complaint.Bytes()))
	}
	found := jobID.FindSubmatch(answer)
	if found == nil {
		return "", fmt.Errorf("sbatch gave no job number: %s%s", answer, bytes.TrimSpace(complaint.Bytes()))
	}
	return string(found[1]), nil
}

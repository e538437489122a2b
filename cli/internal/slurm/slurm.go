// Package slurm sends the shards of a campaign to Slurm, as a job array followed
// by a merge. It speaks to Slurm only through sbatch and scontrol.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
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
	// RecipeFile names the campaign within the folder, where another may be started meanwhile.
	RecipeFile string
	// Flags are further ones for each task's resume.
	Flags []string
	// Of Points points, those at the Missing places have no result yet.
	Points  int
	Missing []int
	// Divisible says that tasks can share a point.
	Divisible bool
	// Tasks is the size of the array; zero means one for each point. Throttle, if not zero, limits those that run at once.
	Tasks, Throttle int
	options         options
}

// SetOptions takes the user's options for sbatch, and refuses a request that could not work.
func (r *Request) SetOptions(words []string) (err error) {
	if r.Tasks < 0 || r.Throttle < 0 {
		return errors.New("--tasks and --throttle must be positive")
	}
	if strings.Contains(r.Dir, `\`) {
		return errors.New("sbatch cannot write logs to a path with a backslash; choose another folder")
	}
	r.options, err = parseOptions(words)
	_, waits := os.LookupEnv("SBATCH_WAIT")
	r.options.wait = r.options.wait || waits
	r.options.clusters = cmp.Or(r.options.clusters, os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS"))
	return err
}

// job is one call of sbatch, which reads the script from its standard input.
type job struct {
	options []string
	script  string
}

const logFolder = "logs"

func (r Request) job(name, log string, options []string, command string) job {
	usual := []string{"--parsable", "--job-name=" + name, "--output=" + log, "--open-mode=append"}
	return job{slices.Concat(usual, r.options.common, options), "#!/bin/sh\nexec " + command + "\n"}
}

// log escapes the folder, since sbatch reads the path as a pattern.
func (r Request) log(pattern string) string {
	return strings.ReplaceAll(filepath.Join(r.Dir, logFolder), "%", "%%") + "/" + pattern
}

// array has a task for each shard that lacks a point. With more tasks than points, all share each point.
func (r Request) array(ctx context.Context) (j job, tasks int) {
	shards, split := min(cmp.Or(r.Tasks, r.Points), r.mostTasks(ctx)), ""
	var indices []int
	if shards > r.Points && r.Divisible {
		for split = " --split-points"; len(indices) < shards; {
			indices = append(indices, len(indices)+1)
		}
	} else {
		shards = min(shards, r.Points)
		for _, place := range r.Missing {
			indices = append(indices, place%shards+1)
		}
	}
	indices = slices.Compact(slices.Sorted(slices.Values(indices)))
	array := "--array=" + ranges(indices)
	if r.Throttle > 0 {
		array += "%" + strconv.Itoa(r.Throttle)
	}
	command := shell.Join(append([]string{r.Program, "resume", r.Dir, "--recipe", r.RecipeFile}, r.Flags...)) +
		fmt.Sprintf(` --shard "$SLURM_ARRAY_TASK_ID/%d"%s --workers "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"`, shards, split)
	return r.job("lambdaloss", cmp.Or(r.options.output, r.log("%A_%a.log")), append(onClusters(r.options.clusters), array), command), len(indices)
}

// merge runs however the tasks end, so that its log lists what is missing.
func (r Request) merge(array submitted) job {
	options := append(onClusters(array.cluster), "--dependency=afterany:"+array.id, "--cpus-per-task=1")
	if r.options.wait {
		options = append(options, "--wait")
	}
	return r.job("lambdaloss-merge", r.log("merge-%j.log"), options, shell.Join([]string{r.Program, "merge", r.Dir}))
}

var (
	maxArraySize  = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)
	maxArrayTasks = regexp.MustCompile(`(?mi)^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)`)
)

func onClusters(names string) []string {
	if names == "" {
		return nil
	}
	return []string{"--clusters=" + names}
}

// severalClusters reports whether it is sbatch that chooses the cluster.
func (o options) severalClusters() bool {
	return strings.Contains(o.clusters, ",") || strings.EqualFold(o.clusters, "all")
}

// mostTasks is the size of the largest array that each of the clusters takes. scontrol asks one at a time.
func (r Request) mostTasks(ctx context.Context) int {
	most := math.MaxInt
	for cluster := range strings.SplitSeq(r.options.clusters, ",") {
		if strings.EqualFold(cluster, "all") {
			cluster = ""
		}
		most = min(most, mostTasksOn(ctx, cluster))
	}
	return most
}

// mostTasksOn is the size of the largest array that counts from 1.
func mostTasksOn(ctx context.Context, cluster string) int {
	config, _ := exec.CommandContext(ctx, "scontrol", append(onClusters(cluster), "show", "config")...).Output() // sbatch has the last word
	limit := func(pattern *regexp.Regexp, usual int) int {
		if found := pattern.FindSubmatch(config); found != nil {
			usual, _ = strconv.Atoi(string(found[1]))
		}
		return usual
	}
	const usualSize = 1001
	return max(min(limit(maxArraySize, usualSize)-1, limit(maxArrayTasks, math.MaxInt)), 1)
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
	sent := submitted{"ARRAY_JOB_ID", r.options.clusters}
	if r.options.severalClusters() {
		sent.cluster = "ARRAY_CLUSTER"
	}
	for _, j := range []job{array, r.merge(sent)} {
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
	sent, err := array.submit(ctx)
	if err != nil {
		return err
	}
	switch {
	case r.options.clusters == "": // a federation names a cluster unasked, and knows its jobs on all
		sent.cluster = ""
	case sent.cluster == "" && r.options.severalClusters():
		return fmt.Errorf("the array is submitted as job %s, but sbatch did not say on which cluster; run merge yourself when it ends", sent)
	default:
		sent.cluster = cmp.Or(sent.cluster, r.options.clusters)
	}
	if r.options.quiet {
		w = io.Discard
	}
	fmt.Fprintf(w, "job %s: %d of %d points, in %d tasks\n", sent, len(r.Missing), r.Points, tasks)
	merge, err := r.merge(sent).submit(ctx)
	switch {
	case err != nil && merge.id != "":
		return fmt.Errorf("the merge, job %s, did not succeed; its log in %s says why", merge, logs)
	case err != nil:
		return fmt.Errorf("the array is submitted as job %s, but not its merge; run merge yourself when it ends: %w", sent, err)
	case r.options.output != "":
		logs = r.options.output + " for the tasks, " + logs + " for the merge"
	}
	_, err = fmt.Fprintf(w, "job %s: the merge and the report\nlogs: %s\n", merge, logs)
	return err
}

// submitted is a job by its number, which only its cluster knows it by.
type submitted struct{ id, cluster string }

func (s submitted) String() string {
	if s.cluster == "" {
		return s.id
	}
	return s.id + " on " + s.cluster
}

var jobID = regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(\S+))?$`)

// submit returns a number beside an error if the job was waited for, and failed.
func (j job) submit(ctx context.Context) (submitted, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, "sbatch", j.options...)
	cmd.Stdin, cmd.Stderr, cmd.Env = strings.NewReader(j.script), &complaint, environment()
	answer, err := cmd.Output()
	if found := jobID.FindSubmatch(answer); found != nil {
		return submitted{string(found[1]), string(found[2])}, err
	}
	if errors.Is(err, exec.ErrNotFound) {
		return submitted{}, errors.New("sbatch is not installed here; submit from a Slurm login node, or use run --shard with another scheduler")
	} else if err != nil {
		return submitted{}, fmt.Errorf("sbatch refused the job (%w): %s", err, bytes.TrimSpace(complaint.Bytes()))
	}
	return submitted{}, fmt.Errorf("sbatch gave no job number: %s%s", answer, bytes.TrimSpace(complaint.Bytes()))
}

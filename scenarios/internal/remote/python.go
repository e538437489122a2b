package remote

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// bootstrap starts the package's host. Unlike python -m, it imports nothing from the
// working folder, which may be a stranger's results.
const bootstrap = `import sys
sys.path[:] = filter(None, sys.path)
try:
    from lambdaloss._host import main
except ImportError as error:
    print(error, file=sys.stderr)
    sys.exit(97)
main()`

const lacksPackage = 97 // the status in bootstrap

// duplex joins two pipes into one that goes both ways.
type duplex struct {
	io.Reader
	io.Writer
}

// child is a Python that we started.
type child struct {
	cmd    *exec.Cmd
	input  io.Closer
	output io.Closer
	// gone is closed once the process has ended and all that it printed is shown.
	gone chan struct{}

	limit time.Duration
	// silence is how long it has left a question unanswered.
	silence     atomic.Int64
	asked, hung atomic.Bool
}

// StartPython has a Python run the file, once it is asked to load a policy. Show is given the lines that it prints.
func StartPython(file string, show func(line string)) (*Peer, error) {
	limit, limitErr := timeLimit()
	python, pythonErr := findPython()
	if err := cmp.Or(limitErr, pythonErr); err != nil {
		return nil, err
	}
	cmd := exec.Command(python, "-c", bootstrap, file)
	cmd.Stderr, cmd.WaitDelay = &lineWriter{show: show}, time.Second
	ownGroup(cmd)
	input, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	// StdoutPipe would be closed by Wait, perhaps before the last frame is read.
	output, childsEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer childsEnd.Close()
	cmd.Stdout = childsEnd
	if err := cmd.Start(); err != nil {
		return nil, errors.Join(err, output.Close())
	}
	p := NewPeer(duplex{bufio.NewReader(output), input})
	p.child = &child{cmd: cmd, input: input, output: output, gone: make(chan struct{}), limit: limit}
	// Importing a library for neural networks can take far longer than a decision.
	const limitsToLoad = 4
	p.child.silence.Store(-int64((limitsToLoad - 1) * limit))
	go p.child.wait()
	go p.child.watch()
	return p, nil
}

func timeLimit() (time.Duration, error) {
	typed := cmp.Or(os.Getenv("LAMBDALOSS_TIMEOUT"), "30")
	seconds, err := strconv.ParseFloat(typed, 64)
	if err != nil || !(seconds > 0) || math.IsInf(seconds, 1) {
		return 0, fmt.Errorf("LAMBDALOSS_TIMEOUT=%s is not allowed; allowed: a positive number of seconds", typed)
	}
	const year = 3e7 // keeps a duration from overflowing
	return time.Duration(min(seconds, year) * float64(time.Second)), nil
}

func findPython() (string, error) {
	if named := os.Getenv("LAMBDALOSS_PYTHON"); named != "" {
		path, err := exec.LookPath(named)
		if err != nil {
			return "", fmt.Errorf("LAMBDALOSS_PYTHON names no program: %w", err)
		}
		return path, nil
	}
	for _, name := range pythonNames {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("no Python is on the PATH; install one with the package lambdaloss, or set LAMBDALOSS_PYTHON to its path")
}

func (c *child) wait() {
	_ = c.cmd.Wait() // explain reads the status
	killGroup(c.cmd) // whatever the policy has started, which may hold the pipe open
	close(c.gone)
}

// watch kills a child that hangs. It counts ticks, so that a job that was suspended has not been slow.
func (c *child) watch() {
	const tick = 100 * time.Millisecond
	for ticks := time.Tick(tick); ; {
		select {
		case <-c.gone:
			return
		case <-ticks:
			if c.asked.Load() && c.silence.Add(int64(tick)) > int64(c.limit) {
				c.hung.Store(true)
				killGroup(c.cmd)
			}
		}
	}
}

// stop gives the child some time to end by itself.
func (c *child) stop(grace time.Duration) {
	_ = c.input.Close() // it may be closed already
	select {
	case <-c.gone:
	case <-time.After(grace):
		killGroup(c.cmd)
		<-c.gone
	}
}

// explain ends a child with which the exchange has broken down, and says why it did.
func (c *child) explain(err error) error {
	c.stop(time.Second)
	switch state := c.cmd.ProcessState; {
	case c.hung.Load():
		return fmt.Errorf("no answer after %v, so Python has been ended; is there an endless loop? LAMBDALOSS_TIMEOUT sets that limit, in seconds", c.limit)
	case state.ExitCode() == lacksPackage:
		return fmt.Errorf("%s cannot import the package lambdaloss; install it with pip, or set LAMBDALOSS_PYTHON to a Python that has it", c.cmd.Path)
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.As(err, new(*os.PathError)):
		return fmt.Errorf("the Python process died before it answered (%v)", state)
	}
	return err
}

// Stop ends a peer of [StartPython]. Unless it is in a hurry, Python may first close its files.
func (p *Peer) Stop(hurry bool) {
	grace := 5 * time.Second
	if hurry {
		grace = 200 * time.Millisecond
	}
	p.child.stop(grace)
	_ = p.child.output.Close() // it was only read
}

// lineWriter shows each line once it is whole.
type lineWriter struct {
	show    func(string)
	partial string
}

func (w *lineWriter) Write(data []byte) (int, error) {
	const longest = 1 << 16 // a progress bar may never end its line
	lines := strings.Split(w.partial+string(data), "\n")
	if len(lines[len(lines)-1]) > longest {
		lines = append(lines, "")
	}
	for _, line := range lines[:len(lines)-1] {
		w.show(strings.TrimSuffix(line, "\r"))
	}
	w.partial = lines[len(lines)-1]
	return len(data), nil
}

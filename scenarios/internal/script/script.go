// Package script runs policies that are written in Starlark. A script sees only its
// request: it can reach no file, network or clock, and keeps nothing between calls but request.state.
// docs/policies.md describes what it sees.
package script

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	starlarkmath "go.starlark.net/lib/math"
	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/script/addresses"
)

func init() { addresses.Restore() }

// The functions that a script may define.
const (
	Convert = "convert"
	Place   = "place"
)

// Script is a loaded policy. It is safe for concurrent use.
type Script struct {
	file     text.File
	function *starlark.Function
	// remembers says that each replication has a caller of its own. Otherwise they share callers.
	remembers bool
	callers   sync.Pool
	print     func(line string)
	printed   atomic.Int64
}

// Load reads a script that defines the named function. Show is given the first lines that it prints.
func Load(path, function string, show func(line string)) (s *Script, sha256 string, err error) {
	const largest = 1 << 20
	s = &Script{print: show}
	if s.file, err = text.ReadFile(path, largest); err != nil {
		return nil, "", err
	}
	dialect := &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, Recursion: true}
	given := starlark.StringDict{"math": starlarkmath.Module, "range": boundedRange, "sum": sum}
	source, program, err := starlark.SourceProgramOptions(dialect, path, s.file.Text, given.Has)
	if err != nil {
		return nil, "", s.fault(err, "")
	}
	c := s.newCaller()
	c.begin()
	globals, err := program.Init(c.thread, given)
	if c.end(); err != nil {
		return nil, "", s.fault(err, "")
	}
	globals.Freeze()
	s.remembers = remembers(source)
	if s.function, _ = globals[function].(*starlark.Function); s.function == nil || s.function.NumParams() == 0 {
		return nil, "", s.file.Errorf(1, "for this system the script must have \"def %s(request):\"", function)
	}
	return s, s.file.SHA256, nil
}

// caller is what one goroutine needs to call the script. It is reused from call to call.
type caller struct {
	*Script
	*limits
	state      *starlark.Dict
	conversion *conversion
	request    *request
	arguments  [1]starlark.Value
}

func (s *Script) newCaller() *caller {
	return &caller{Script: s, limits: newLimits(&starlark.Thread{
		Print: s.printLine,
		Load: func(*starlark.Thread, string) (starlark.StringDict, error) {
			return nil, errors.New("a script cannot read other files; math is there without a load")
		},
	})}
}

func (s *Script) take() *caller {
	if c, ok := s.callers.Get().(*caller); ok {
		return c
	}
	return s.newCaller()
}

// call panics with a fault of the script, which the simulator turns into the run's error.
func (c *caller) call(request starlark.Value) starlark.Value {
	c.begin()
	c.arguments[0] = request
	answer, err := starlark.Call(c.thread, c.function, c.arguments[:], nil)
	if c.end(); err != nil {
		panic(c.fault(err, "\n  for "+request.String()))
	}
	return answer
}

// reject panics with an answer that cannot be carried out. The function has returned, so its first line stands for it.
func (s *Script) reject(answer, request starlark.Value, allowed string) {
	panic(s.file.Errorf(int(s.function.Position().Line), "%s returned %s, but %s\n  for %s", s.function.Name(), text.Shorten(answer.String(), 200), allowed, request))
}

// fault places an error at its line.
func (s *Script) fault(err error, context string) error {
	line, message := int32(1), err.Error()
	if e, ok := errors.AsType[syntax.Error](err); ok {
		line, message = e.Pos.Line, e.Msg+syntaxHint(s.file.Text, e.Pos.Line)
	} else if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		line, message = list[0].Pos.Line, list[0].Msg+hint(list[0].Msg)
	} else if e, ok := errors.AsType[*starlark.EvalError](err); ok {
		message = strings.TrimPrefix(e.Msg, "Starlark computation cancelled: ")
		for _, frame := range e.CallStack {
			line = cmp.Or(frame.Pos.Line, line)
		}
		message += hint(message)
	}
	return s.file.Errorf(int(line), "%s%s", text.Shorten(message, 500), context)
}

func (s *Script) printLine(thread *starlark.Thread, line string) {
	const mostLines = 100
	switch n, name := s.printed.Add(1), filepath.Base(s.file.Name); {
	case n <= mostLines:
		s.print(fmt.Sprintf("%s:%d: %s", name, thread.CallFrame(1).Pos.Line, text.Shorten(line, 1000)))
	case n == mostLines+1:
		s.print(fmt.Sprintf("%s: only the first %d printed lines are shown", name, mostLines))
	}
}

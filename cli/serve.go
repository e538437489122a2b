package cli

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lambdaloss/lambdaloss/internal/version"
	"github.com/lambdaloss/lambdaloss/internal/wire"
	"github.com/lambdaloss/lambdaloss/scenarios"
)

func (a *app) serveCommand() *cobra.Command {
	return &cobra.Command{
		Use: "serve", Short: "Work for another program, such as the Python package, over standard input and output", Args: cobra.NoArgs,
		Long: "Work for another program, such as the Python package, over standard input and output.\ndocs/protocol.md describes the frames.",
		RunE: func(cmd *cobra.Command, _ []string) error {
			c := &client{Reader: bufio.NewReader(cmd.InOrStdin()), out: a.stdout}
			if err := wire.SendJSON(c, wire.Hello, newGreeting(cmd.Root())); err != nil {
				return err
			}
			return a.serve(cmd.Context(), c)
		},
	}
}

// greeting lets a client pass on options that it has never heard of.
type greeting struct {
	Protocol int    `json:"protocol"`
	Version  string `json:"version"`
	// Options gives the type of each flag, by command.
	Options map[string]map[string]string `json:"options"`
	// Policies are the names that a client's own cannot have.
	Policies []string `json:"policies"`
}

func newGreeting(root *cobra.Command) greeting {
	g := greeting{Protocol: wire.Version, Version: version.String(), Options: map[string]map[string]string{}}
	for _, cmd := range root.Commands() {
		g.Options[cmd.Name()] = map[string]string{}
		cmd.Flags().VisitAll(func(f *pflag.Flag) { g.Options[cmd.Name()][f.Name] = f.Value.Type() })
	}
	for _, system := range scenarios.Systems() {
		s, _ := scenarios.Load(system, nil) // a system's defaults are valid
		for _, k := range s.Keys() {
			if k.Name == "policy" || k.Name == "assignment" {
				g.Policies = append(g.Policies, k.Words...)
			}
		}
	}
	return g
}

// client is the other program. Several goroutines may each write a whole frame to it.
type client struct {
	io.Reader
	mutex sync.Mutex
	out   io.Writer
}

func (c *client) Write(frame []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.out.Write(frame)
}

// beat shows the client that the program does not hang, and notices if the client is gone.
func (c *client) beat(ctx context.Context, gone func()) {
	for ticks := time.Tick(time.Second); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
			if wire.Send(c, wire.Alive, nil) != nil {
				gone()
			}
		}
	}
}

// watch reads ahead, so that the end of the input is noticed while nothing waits for a frame.
func (c *client) watch(ended func()) {
	input := c.Reader
	reader, writer := io.Pipe()
	c.Reader = reader
	go func() {
		_, err := io.Copy(writer, input)
		ended()
		writer.CloseWithError(err)
	}()
}

// writerFunc makes a writer of a function that takes all or fails.
type writerFunc func([]byte) error

func (write writerFunc) Write(data []byte) (int, error) {
	if err := write(data); err != nil {
		return 0, err
	}
	return len(data), nil
}

func (c *client) output() io.Writer {
	return writerFunc(func(data []byte) error { return wire.Send(c, wire.Output, data) })
}

func (c *client) tell(message string) error {
	return wire.Send(c, wire.Message, []byte(strings.TrimSuffix(message, "\n")))
}

// ending is the last frame.
type ending struct {
	Code  int    `json:"code"`
	Error string `json:"error,omitempty"`
}

func endingOf(err error) ending {
	switch {
	case err == nil:
		return ending{}
	case errors.As(err, new(*scenarios.InputError)):
		return ending{exitBadInput, err.Error()}
	}
	return ending{exitFailure, err.Error()}
}

// serve carries out the client's one task.
func (a *app) serve(ctx context.Context, c *client) error {
	kind, payload, err := (&wire.Reader{From: c}).Next()
	var t task
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case err == nil && kind != wire.Task:
		err = wire.Unexpected(kind, payload)
	case err == nil:
		if err = json.Unmarshal(payload, &t); err == nil {
			err = wire.CheckVersion(t.Protocol)
		}
	}
	if err != nil {
		return wire.SendJSON(c, wire.Exit, endingOf(badInput(fmt.Errorf("the task cannot be read: %w", err))))
	}
	ctx, cancel := context.WithCancel(ctx)
	var beating sync.WaitGroup
	beating.Go(func() { c.beat(ctx, cancel) })
	end := a.carryOut(ctx, c, t, cancel)
	cancel()
	beating.Wait()
	return wire.SendJSON(c, wire.Exit, end)
}

// Package remote lets another process decide on requests, as a policy in a campaign or as
// an agent that steps environments. docs/protocol.md describes what the two say to each other.
package remote

import (
	"encoding/json"
	"errors"
	"io"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/wire"
)

// Peer is a process that has policies. It is safe for concurrent use, and is asked one thing at a time.
type Peer struct {
	mutex  sync.Mutex
	out    io.Writer
	frames wire.Reader
	// child is nil for a process that we did not start.
	child *child
	// lost says why the peer can be asked no more.
	lost   error
	points int
	loaded map[loading]Loaded

	// ended lists the replications whose state the peer may drop. Cleanups add to it, and must not wait for an answer.
	endedMutex sync.Mutex
	ended      []int64
	begun      int64
}

// NewPeer returns the process at the other end of a pipe.
func NewPeer(pipe io.ReadWriter) *Peer {
	return &Peer{out: pipe, frames: wire.Reader{From: pipe}, loaded: map[loading]Loaded{}}
}

// failure is the peer's own account of what went wrong. The peer can go on after it.
type failure string

func (f failure) Error() string { return string(f) }

// exchange holds the peer for one question and its answer.
func (p *Peer) exchange(talk func() error) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.lost != nil {
		return p.lost
	}
	if p.child != nil {
		p.child.asked.Store(true)
		defer p.child.asked.Store(false)
	}
	err := talk()
	if err != nil && !errors.As(err, new(failure)) {
		if p.child != nil {
			err = p.child.explain(err)
		}
		p.lost = err
	}
	return err
}

// receive returns the next frame that has content.
func (p *Peer) receive() (wire.Kind, []byte, error) {
	for {
		kind, payload, err := p.frames.Next()
		if p.child != nil {
			p.child.silence.Store(0)
		}
		switch {
		case err == nil && kind == wire.Failed:
			return kind, nil, failure(payload)
		case err != nil || kind != wire.Alive:
			return kind, payload, err
		}
	}
}

type loading struct {
	Protocol int    `json:"protocol"`
	Name     string `json:"name"`
	Function string `json:"function"`
}

// Loaded is a policy that a peer has.
type Loaded struct {
	// Agent is nil for a function of one request.
	Agent *Form `json:"agent"`

	peer *Peer
	name string
}

// Load asks for a policy, which must serve as the function named: convert or place.
func (p *Peer) Load(name, function string) (l Loaded, err error) {
	asked := loading{wire.Version, name, function}
	err = p.exchange(func() error {
		if l = p.loaded[asked]; l.peer != nil {
			return nil
		}
		if err := wire.SendJSON(p.out, wire.Load, asked); err != nil {
			return err
		}
		kind, payload, err := p.receive()
		if err != nil {
			return err
		}
		if kind != wire.Load || json.Unmarshal(payload, &l) != nil {
			return wire.Unexpected(kind, payload)
		}
		if l.peer, l.name = p, name; l.Agent != nil {
			err = l.Agent.check()
		}
		if err == nil {
			p.loaded[asked] = l
		}
		return err
	})
	return l, err
}

func (p *Peer) end(replication int64) {
	p.endedMutex.Lock()
	defer p.endedMutex.Unlock()
	p.ended = append(p.ended, replication)
}

// appendEnded tells of each replication that has ended, once.
func (p *Peer) appendEnded(f wire.Frame) wire.Frame {
	p.endedMutex.Lock()
	defer p.endedMutex.Unlock()
	f = f.Int(len(p.ended))
	for _, replication := range p.ended {
		f = f.Long(replication)
	}
	p.ended = p.ended[:0]
	return f
}

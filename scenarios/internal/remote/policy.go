package remote

import (
	"errors"
	"runtime"

	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/internal/wire"
	"github.com/lambdaloss/lambdaloss/sim"
)

// Policy is a peer's policy at one point. It serves one run at a time.
type Policy struct {
	// Turns is the pool in which the run's replications must take turns, for their requests to
	// travel together. In any other, each travels alone, and only one replication may run.
	Turns *pool.Pool
	// Strayed is told how many of an agent's actions so far were outside the mask, and of how many.
	Strayed func(strays, actions int)

	loaded Loaded
	label  string
	mesh   Mesh
	// point is the number by which the peer knows this one, once it does.
	point    int
	outline  *outline
	observer *observer

	waiting         []*replication
	frame           wire.Frame
	strays, actions int
	failure         *text.Error
}

// mostInBatch is the usual most replications of a run. More would not make a request cheaper.
const mostInBatch = 256

// NewPolicy returns the policy for one point. Its errors bear the label.
func (l Loaded) NewPolicy(label string) *Policy {
	p := &Policy{Turns: pool.InTurns(mostInBatch), loaded: l, label: label}
	if l.peer == nil {
		p.failure = &text.Error{File: label, Message: "Python is not running"}
	}
	return p
}

// On puts a policy that places requests on its network.
func (p *Policy) On(m Mesh) error {
	if p.loaded.Agent != nil && m.Delayed {
		return errors.New("an agent needs instant set-up, as its environment has; set link_delay=0")
	}
	// Each replication under way has tallies for every pair.
	const mostPairsAtOnce = 1 << 20
	p.mesh, p.Turns = m, pool.InTurns(min(max(mostPairsAtOnce/len(m.Config.Routes.Pairs), 1), mostInBatch))
	return nil
}

// Placement is the policy as the network and elastic systems take it.
func (p *Policy) Placement() sim.PlacementPolicy { return placing{&replication{Policy: p}} }

// Conversion is the policy as the node system takes it.
func (p *Policy) Conversion() sim.ConversionPolicy { return converting{&replication{Policy: p}} }

// replication has at most one request waiting for the peer, of the one kind or the other.
type replication struct {
	*Policy
	// id is the number by which the peer keeps its state, from its first request on.
	id          int64
	request     *sim.Request
	packet      *sim.Conversion
	answered    bool
	path, start int
}

type placing struct{ *replication }

func (p placing) Fresh() sim.PlacementPolicy { return p.Placement() }

func (p placing) Place(r *sim.Request) (path, start int) {
	p.request = r
	p.await()
	return p.path, p.start
}

type converting struct{ *replication }

func (c converting) Fresh() sim.ConversionPolicy { return c.Conversion() }

func (c converting) Convert(packet *sim.Conversion) int {
	c.packet = packet
	c.await()
	return c.path
}

// await lets the other replications reach their next requests. The first to go on asks for them all.
// It panics with a failure, which the simulator turns into the run's error.
func (r *replication) await() {
	r.answered, r.waiting = false, append(r.waiting, r)
	if r.Turns.Pause(); !r.answered && r.failure == nil {
		if err := r.loaded.peer.exchange(r.ask); err != nil {
			r.failure = &text.Error{File: r.label, Message: err.Error()}
		}
		r.waiting = r.waiting[:0]
	}
	if r.failure != nil {
		panic(r.failure)
	}
}

// ask has the peer decide on all the waiting requests.
func (p *Policy) ask() error {
	peer := p.loaded.peer
	if p.point == 0 {
		if err := p.introduce(); err != nil {
			return err
		}
	}
	p.frame = peer.appendEnded(p.frame.Begin(wire.Requests).Int(p.point).Int(len(p.waiting)))
	for _, r := range p.waiting {
		if p.observer != nil {
			p.frame = p.observer.write(p.frame, 0, r.request, r.request.Network.FreeBits)
			continue
		}
		if r.id == 0 {
			peer.begun++
			r.id = peer.begun
			runtime.AddCleanup(r, peer.end, r.id) // nothing else tells that a replication is over
		}
		p.frame = r.appendRecord(p.frame)
	}
	for {
		if err := p.frame.Send(peer.out); err != nil {
			return err
		}
		kind, payload, err := peer.receive()
		switch {
		case err != nil:
			return err
		case kind == wire.Decisions && p.take(payload):
			return nil
		case kind != wire.Lookup || !p.lookUp(payload):
			return wire.Unexpected(kind, payload)
		}
	}
}

// take hands out the decisions, if there is one for each request. The simulator checks that they fit.
func (p *Policy) take(decisions []byte) bool {
	each := 2
	if p.observer != nil || p.outline == nil {
		each = 1
	}
	if len(decisions) != 4*each*len(p.waiting) {
		return false
	}
	for i, r := range p.waiting {
		r.answered, r.path, r.start = true, wire.Int(decisions, each*i), wire.Int(decisions, each*i+each-1)
		if p.observer != nil {
			var inMask bool
			if r.path, r.start, inMask = p.observer.read(r.request, r.path); !inMask {
				p.strays++
			}
		} else if r.path == -1 {
			r.path = sim.Refuse
		}
	}
	if p.actions += len(p.waiting); p.strays > 0 {
		p.Strayed(p.strays, p.actions)
	}
	return true
}

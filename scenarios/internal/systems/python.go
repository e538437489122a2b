package systems

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/lambdaloss/lambdaloss/internal/pool"
	"github.com/lambdaloss/lambdaloss/internal/shell"
	"github.com/lambdaloss/lambdaloss/internal/text"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/keys"
	"github.com/lambdaloss/lambdaloss/scenarios/internal/remote"
)

// pythons are the processes that run a setup's .py files, one for each.
type pythons struct {
	mutex   sync.Mutex
	users   int
	running map[string]*remote.Peer
}

// UsePython lets points start the Pythons that they need. Those last until every user has called
// done, or its context has ended. At other times a point's file is checked, but not run.
func (s *Setup) UsePython(ctx context.Context) (done func()) {
	all := s.pythons
	all.mutex.Lock()
	defer all.mutex.Unlock()
	all.users++
	leave := sync.OnceFunc(func() {
		all.mutex.Lock()
		defer all.mutex.Unlock()
		if all.users--; all.users == 0 {
			for _, peer := range all.running {
				peer.Stop(ctx.Err() != nil)
			}
			clear(all.running)
		}
	})
	forget := context.AfterFunc(ctx, leave)
	return func() {
		forget()
		leave()
	}
}

// python returns the process for a file, or nil while none may run.
func (s *Setup) python(file string) (peer *remote.Peer, err error) {
	all := s.pythons
	all.mutex.Lock()
	defer all.mutex.Unlock()
	if peer = all.running[file]; peer == nil && all.users > 0 {
		if peer, err = remote.StartPython(file, s.print); err == nil {
			all.running[file] = peer
		}
	}
	return peer, err
}

// AllowTyped allows the .py files that the caller has set keys to. A setting from a recipe
// looks typed too, so this is only for a scenario that has just been loaded.
func (s *Setup) AllowTyped() {
	for _, set := range s.Settings {
		for _, v := range set.Values {
			if set.File == "" && set.Key.Kind == keys.Policy && keys.IsPython(v.Text) {
				s.plugins = append(slices.Clip(s.plugins), Plugin{Allows: v.Text})
			}
		}
	}
}

// AllowedPython lists the files that the caller has named.
func (s *Setup) AllowedPython() (files []string) {
	for _, plugin := range s.plugins {
		if plugin.Allows != "" && !slices.Contains(files, plugin.Allows) {
			files = append(files, plugin.Allows)
		}
	}
	return files
}

// allowed finds the file that the caller has named for a key's value. A result folder's
// copy is never run, but the caller's file of the same content may stand for it.
func (s *Setup) allowed(name, sha256 string) (path string, found bool) {
	wanted, _ := os.Stat(keys.Within(s.Folder, name)) // nil is the same as no file
	for _, plugin := range s.plugins {
		if plugin.Allows == "" {
			continue
		}
		if s.Copies[name] != "" {
			file, err := text.ReadFile(plugin.Allows, largestPython)
			found = err == nil && file.SHA256 == sha256
		} else if named, err := os.Stat(plugin.Allows); err == nil {
			found = os.SameFile(named, wanted)
		}
		if found {
			return plugin.Allows, true
		}
	}
	return "", false
}

const largestPython = 64 << 20 // it may hold its weights

// pythonFile returns the policy in a .py file, which must define the function named.
func (p *Point) pythonFile(key field, function string) (Plugin, error) {
	name := key.value.Text
	if _, err := readOnce(p, &p.setup.files.pythons, key, name, func(path string) (input[struct{}], error) {
		file, err := text.ReadFile(path, largestPython)
		return input[struct{}]{sha256: file.SHA256}, err
	}); err != nil {
		return Plugin{}, err
	}
	path, allowed := p.setup.allowed(name, p.Inputs[name])
	if !allowed {
		problem := "Python can do anything, so a file runs only if you name it yourself; if you trust it, give --allow-python " + shell.Join([]string{keys.Within(p.setup.Folder, name)})
		if p.setup.Copies[name] != "" {
			problem += ", which must be as it was when the campaign began"
		}
		return Plugin{}, p.refuse(problem, key)
	}
	peer, err := p.setup.python(path)
	if err != nil {
		return Plugin{}, p.refuse(err.Error(), key)
	}
	return p.remotePolicy(key, peer, function)
}

// remotePolicy returns the policy that a peer has under the key's value. Without a peer it only serves to check the point.
func (p *Point) remotePolicy(key field, peer *remote.Peer, function string) (_ Plugin, err error) {
	var loaded remote.Loaded
	if peer != nil {
		if loaded, err = peer.Load(key.value.Text, function); err != nil {
			return Plugin{}, p.refuse(err.Error(), key)
		}
	}
	p.remote, p.ownPolicy, p.scripted = loaded.NewPolicy(key.value.Text), true, true
	p.remote.Strayed, p.revisions = p.warnOfStrays, append(p.revisions, "a policy in another process")
	return Plugin{Conversion: p.remote.Conversion(), Placement: p.remote.Placement()}, nil
}

func (p *Point) warnOfStrays(strays, actions int) {
	const rest = " actions, warm-up included, were outside the mask, and lost their requests"
	p.Warnings = slices.DeleteFunc(p.Warnings, func(warning string) bool { return strings.HasSuffix(warning, rest) })
	p.Warn(fmt.Sprintf("%d of the agent's %d%s", strays, actions, rest))
}

// placeRemote puts a policy in another process, if there is one, on the point's network.
func (p *Point) placeRemote() error {
	if p.remote == nil || p.Mesh == nil {
		return nil
	}
	return keys.BadInput(p.remote.On(remote.Mesh(*p.Mesh)))
}

// Volatile reports whether the point's results depend on something that may change unseen: a
// Python function, with all that it imports and reads.
func (p *Point) Volatile() bool { return p.remote != nil }

// turns is the pool that the point's run must use, or nil for any.
func (p *Point) turns() *pool.Pool {
	if p.remote != nil {
		return p.remote.Turns
	}
	return p.rivalsTurns
}

// shareTurns gives points that are run together one pool, if any of them needs its own.
func shareTurns(points []*Point) {
	i := slices.IndexFunc(points, (*Point).Volatile)
	for k := 0; i >= 0 && k < len(points); k++ {
		if p := points[k]; p.remote != nil {
			p.remote.Turns = points[i].turns()
		} else {
			p.rivalsTurns = points[i].turns()
		}
	}
}

package study

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"strings"
	"sync"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/saved"
	"github.com/ringgroom/ringgroom/host/cmd/ringgroom/internal/settings"
)

// A solver is an algorithm and the host that runs it.
type solver struct {
	host *host.Host
	// identity changes with the algorithm, and with this program, which does
	// the rest of the work. It is "" if that cannot be told.
	identity string
}

var ownDigest = sync.OnceValues(host.Plugin{Builtin: true}.Digest)

// solverFor looks each algorithm up once, so a plugin that is slow to fail costs
// its time once.
func (r *runner) solverFor(ctx context.Context, s *settings.Plan) (solver, error) {
	dirs, name := strings.Join(s.PluginDirs, "\x00"), cmp.Or(s.Options.Algorithm, host.DefaultAlgorithm)
	r.mu.Lock()
	if r.hosts[dirs] == nil {
		r.hosts[dirs] = r.NewHost(s.PluginDirs)
	}
	h, lookUp := r.hosts[dirs], r.solvers[[2]string{dirs, name}]
	if lookUp == nil {
		lookUp = sync.OnceValues(func() (solver, error) { return identify(ctx, h, name) })
		r.solvers[[2]string{dirs, name}] = lookUp
	}
	r.mu.Unlock()
	return lookUp()
}

func identify(ctx context.Context, h *host.Host, name string) (solver, error) {
	plugin, err := h.Plugin(ctx, name)
	if err := cmp.Or(err, plugin.Err); err != nil {
		return solver{}, err
	}
	own, err := ownDigest()
	theirs := ""
	if err == nil && !plugin.Builtin {
		theirs, err = plugin.Digest()
	}
	if err != nil {
		return solver{host: h}, nil //nolint:nilerr // it can still plan, though never skip
	}
	return solver{h, strings.Join([]string{name, own, theirs}, " ")}, nil
}

// fingerprint returns all that a result depends on, or nil if that is not known.
// A file that is nil is one that the plan does without.
func fingerprint(solver solver, column string, s *settings.Plan, files ...*saved.File) []byte {
	if solver.identity == "" {
		return nil
	}
	inputs := fmt.Appendf(nil, "%q %s %s", solver.identity, column, s.Fingerprint())
	for _, file := range files {
		if file != nil {
			inputs = fmt.Appendf(inputs, " %q %x", file.Name, sha256.Sum256(file.Data))
		}
	}
	return inputs
}

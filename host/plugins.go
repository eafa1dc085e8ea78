package host

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ringgroom/ringgroom/host/internal/supervise"
	"github.com/ringgroom/ringgroom/sdk"
)

// A Plugin is an algorithm that a [Host] can name.
type Plugin struct {
	// Description has only the name if Err is set.
	sdk.Description
	// Builtin is whether the plugin is part of this program.
	Builtin bool
	// Path is an external plugin's executable. It is "" for one that the host
	// attaches to, by RINGGROOM_ATTACH.
	Path string
	// Overrides is whether it takes the place of a built-in plugin.
	Overrides bool
	// Err is a [*PluginError] if the plugin could not describe itself.
	Err error
}

// Plugins returns every plugin, by name. It starts the external ones to ask what
// they are. A broken one is listed with its error, and affects no other.
func (h *Host) Plugins(ctx context.Context) ([]Plugin, error) {
	sources, err := supervise.Find(h.dirs)
	if err != nil {
		return nil, err
	}
	plugins := make([]Plugin, len(sources))
	var group errgroup.Group
	group.SetLimit(8)
	for i, source := range sources {
		group.Go(func() error {
			plugins[i] = h.describe(ctx, source)
			return nil
		})
	}
	_ = group.Wait()
	if err := h.interruption(ctx); err != nil {
		return nil, err
	}
	return plugins, nil
}

// Plugin returns one of [Host.Plugins], and starts no other. The name "" stands
// for [DefaultAlgorithm], and an unknown one is a [*ringmodel.InputError].
func (h *Host) Plugin(ctx context.Context, name string) (Plugin, error) {
	source, err := supervise.Lookup(h.dirs, cmp.Or(name, DefaultAlgorithm))
	if err != nil {
		return Plugin{}, err
	}
	return h.describe(ctx, source), h.interruption(ctx)
}

func (h *Host) describe(ctx context.Context, source supervise.Source) Plugin {
	p := Plugin{Builtin: source.Builtin(), Path: source.Path}
	builtins := sdk.Registered()
	i := slices.IndexFunc(builtins, func(d sdk.Description) bool { return d.Name == source.Name })
	if p.Builtin {
		p.Description = builtins[i]
		return p
	}
	p.Overrides = i >= 0
	err := h.pool.Use(ctx, source, supervise.StartTimeout, func(process *supervise.Process) error {
		p.Description = process.Description
		return nil
	})
	if err != nil {
		p.Name = supervise.Quote(source.Name)
		p.Err = &PluginError{p.Name, err}
	}
	return p
}

// interruption returns the error of a call that was cut short, or nil.
func (h *Host) interruption(ctx context.Context) error {
	if h.pool.Closed() {
		return ErrClosed
	}
	return ctx.Err()
}

// Digest returns the SHA-256 of the plugin's executable, in hex: a result that
// was saved under another digest may be out of date. For a built-in plugin that
// executable is this program.
func (p Plugin) Digest() (string, error) {
	if !p.Builtin && p.Path == "" {
		return "", fmt.Errorf("plugin %s is attached, so its executable is not known", p.Name)
	}
	path, err := supervise.Source{Path: p.Path}.Executable()
	if err != nil {
		return "", err
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// alternative names the first other built-in plugin whose capabilities pass the
// test, or returns "". External plugins are not started just to be asked.
func (h *Host) alternative(to string, able func(sdk.Capabilities) bool) string {
	for _, d := range sdk.Registered() {
		if source, err := supervise.Lookup(h.dirs, d.Name); err == nil && source.Builtin() && d.Name != to && able(d.Accepts) {
			return d.Name
		}
	}
	return ""
}

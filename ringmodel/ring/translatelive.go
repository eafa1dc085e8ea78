package ring

import (
	"fmt"
	"slices"

	"github.com/ringgroom/ringgroom/ringmodel/internal/mux"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/layout"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/match"
	"github.com/ringgroom/ringgroom/ringmodel/ring/internal/translate"
)

// checkLive resolves the live ring. It returns nil if that has faults.
func (t *Translation) checkLive(live *Live, f *faults) *inService {
	t.Warnings = append(t.Warnings, live.Warnings...)
	s := live.resolve(&t.Ring, t.liveSlot, t.names, t.orderAssumed, f)
	if s == nil {
		return nil
	}
	if dropped := without(s.ring.Nodes, t.Ring.Nodes); len(dropped) > 0 {
		t.warnf("the order leaves out %s of the live ring, so its circuits there cease and its ADMs there are removed; "+
			"to keep a site, list it (--order)", listNames(dropped))
	}
	return s
}

// addLive gives a problem the ring in service, and checks that the settings allow
// what has to stay of it, and what has to move.
func (t *Translation) addLive(p *translate.Problem, f *faults) {
	r := &t.Ring
	p.Live = &translate.Live{PortsInUse: p.Ports.Use(t.live.circuits), MaxMoves: r.MaxMoves, Retire: r.Retire}
	index := indexOf(r.Nodes)
	for _, adm := range t.live.adms {
		if n := len(p.Live.Wavelengths); n == 0 || p.Live.Wavelengths[n-1] != adm.Wavelength {
			p.Live.Wavelengths, p.Live.ADMs = append(p.Live.Wavelengths, adm.Wavelength), append(p.Live.ADMs, nil)
		}
		if node, onRing := index[adm.Node]; onRing {
			last := &p.Live.ADMs[len(p.Live.ADMs)-1]
			*last = append(*last, node)
		}
	}
	if !r.Retire {
		t.checkLiveADMs(p.Live, f)
	}

	usable := p.Ring.Capacity.Floor(p.Unit.Room)
	for i := range t.live.circuits {
		c := &t.live.circuits[i]
		p.Live.Unprotected = p.Live.Unprotected || c.Unprotected
		if slices.ContainsFunc(c.Legs, func(at layout.Place) bool { return slices.Max(at.Offsets)+c.Room > usable }) {
			c.Obstacle = layout.BeyondCapacity
		}
	}
	var mustMove []match.Displaced
	p.Traffic, mustMove = match.Divide(p.Traffic, p.Labels, t.live.circuits, r.Tributary.mux(), r.MaxMoves)
	t.checkMoves(mustMove, p.Unit.Bundled, f)
	t.warnOfMatching(p.Traffic, mustMove)
	t.warnOfBreaches(p.Traffic)
	if r.MaxSwitched != nil && r.MaxMoves == 0 {
		t.checkSwitched(p.Traffic, f)
	}
}

// checkLiveADMs checks the limits against ADMs that must all stay.
func (t *Translation) checkLiveADMs(live *translate.Live, f *faults) {
	r, inUse := &t.Ring, 0
	for k, adms := range live.ADMs {
		inUse += min(len(adms), 1)
		if most := r.MaxNodesPerWavelength; most > 0 && len(adms) > most {
			f.at(t.live.file, 0, fmt.Sprintf("wavelength %d has %d ADMs, and the limit is %d; raise it, or let ADMs be retired", live.Wavelengths[k], len(adms), most),
				fmt.Sprintf("--max-nodes-per-wavelength %d, or --retire", len(adms)))
		}
	}
	if r.MaxWavelengths > 0 && inUse > r.MaxWavelengths {
		f.at(t.live.file, 0, fmt.Sprintf("%d wavelengths are in service, and the limit is %d; raise it, or let ADMs be retired", inUse, r.MaxWavelengths),
			fmt.Sprintf("--max-wavelengths %d, or --retire", inUse))
	}
}

// checkMoves checks that the circuits which cannot stay are allowed to move.
func (t *Translation) checkMoves(mustMove []match.Displaced, bundled bool, f *faults) {
	r := &t.Ring
	remedy, flags := fmt.Sprintf("allow the %d that must move", len(mustMove)), fmt.Sprintf("--max-moves %d", len(mustMove))
	if bundled {
		remedy, flags = "cease it first, since circuits in bundles cannot be moved", ""
		if r.MaxMoves > 0 {
			f.settingf("--max-moves 0", "circuits cannot be moved on a ring that bundles them in %s; allow no moves", r.Bundle)
		}
	}
	for _, c := range mustMove {
		switch leg := t.live.listed[c.Index].First; {
		case c.Rules.Fixed:
			f.at(t.live.file, leg.line, fmt.Sprintf("%s is fixed, but cannot stay: %s; change that, or free or cease the circuit first", leg.subject(), obstacles[c.Cause]), "")
		case c.Untold:
			f.at(t.live.file, leg.line, fmt.Sprintf("%s cannot stay: %s; it may move only if it can be told from like circuits with other rules, so give each its own id",
				leg.subject(), obstacles[c.Cause]), "")
		case len(mustMove) > r.MaxMoves:
			f.at(t.live.file, leg.line, fmt.Sprintf("%s cannot stay: %s; %s", leg.subject(), obstacles[c.Cause], remedy), flags)
		}
	}
}

// checkSwitched checks the limit on switched slots against circuits that may not move.
func (t *Translation) checkSwitched(traffic []match.Like, f *faults) {
	var room mux.Room
	for _, l := range traffic {
		switched := min(l.Count()-len(l.Live), 0) // those that cease may all be switched ones
		for _, c := range l.Live {
			switched += len(c.Legs) - 1
		}
		room += mux.Room(max(switched, 0)) * l.Total()
	}
	if r := &t.Ring; room > r.switchedRoom() {
		f.at(t.live.file, 0, fmt.Sprintf("%d slots are switched in service, and the limit is %d; raise it, or allow moves", r.grid().SlotsFor(room), *r.MaxSwitched),
			"--max-switched, or --max-moves")
	}
}

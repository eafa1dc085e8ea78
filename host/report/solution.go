package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ringgroom/ringgroom/ringmodel"
)

func writeSolutionText(w output, s *ringmodel.Solution) {
	var setting []fact
	if s.G != 0 {
		setting = []fact{{"Capacity", nil, "g = " + strconv.Itoa(s.G)}}
	}
	limits := limitsFact(limits(s.Restricted, s.MaxGroups, s.MaxElements, "group", "element"))
	writeFacts(w, solutionResults(s), slices.Concat(setting, limits, method(s.Algorithm, s.Seed, s.Run)))
	if len(s.Groups) == 0 {
		return
	}

	shown := textRows(len(s.Groups))
	groups := table{head: []string{"Group", "Copies"}, list: "Sets, counted from 0"}
	for k, group := range s.Groups[:shown] {
		copies, members := 0, make([]string, len(group))
		for i, m := range group {
			copies += m.Count
			members[i] = describeMember(m)
		}
		groups.add(members, strconv.Itoa(k+1), number(copies))
	}
	groups.write(w)
	writeMore(w, len(s.Groups)-shown, "group", "the json format lists")
}

func solutionResults(s *ringmodel.Solution) []fact {
	proof := "the solution is optimal: none costs less"
	if over := s.Cost - s.LowerBound; over != 0 {
		proof = fmt.Sprintf("no solution costs less, so at most %s could be saved (gap %s)", number(over), percent(share(over, s.Cost), 1))
	}
	facts := []fact{{"Cost", s.Cost, ""}, {"Groups", len(s.Groups), ""}, {"Lower bound", s.LowerBound, proof}}
	facts = append(facts, assurances(s.Cost, s.Quality)...)
	for _, f := range []fact{
		{"Added", s.Added, "elements that the existing groups lack"},
		{"Moves", s.Moves, "copies that leave their place"},
		{"Switched", s.Switched, "slots at hubs"},
	} {
		if f.Figure != 0 {
			facts = append(facts, f)
		}
	}
	return facts
}

func describeMember(m ringmodel.Member) string {
	text := strconv.Itoa(m.Set)
	if m.Count != 1 {
		text += " (×" + strconv.Itoa(m.Count) + ")"
	}
	if m.Leg != (ringmodel.Leg{}) {
		text += fmt.Sprintf(" leg %d via %d", m.Leg.End, m.Leg.Hub)
	}
	switch {
	case !m.Scatter.IsZero():
		text += fmt.Sprintf(" at slots %d by route %d", m.Scatter.All(), m.Route)
	case m.Slot != 0:
		text += fmt.Sprintf(" at slot %d by route %d", m.Slot, m.Route)
	}
	return text
}

package placer

// A move removes some incidences from the layout and adds others.
type move struct {
	out, in   [2]incidence
	outs, ins int
}

func (m *move) remove(s incidence) {
	m.out[m.outs&1] = s
	m.outs++
}

func (m *move) add(s incidence) {
	m.in[m.ins&1] = s
	m.ins++
}

// pick returns an index below n from 16 random bits.
func pick(random uint64, n int) int { return int(random & 0xffff * uint64(n) >> 16) }

// propose fills in a random move, and returns about how much it raises the cost
// and the weight of the uncovered pairs. It uses random above the 12 bits that
// are the Metropolis rule's. It returns false if the draw makes no move.
func (p *placer) propose(m *move, kind int, guided bool, random uint64) (rise int, ok bool) {
	m.outs, m.ins = 0, 0
	more := p.rand.Uint64()
	in := incidence{pick(random>>48, p.n), pick(random>>32, p.in.MaxGroups)}
	if kind < dropUpTo {
		return p.removeAny(m, in.group, more)
	}

	wanted := len(p.uncovered) + len(p.pending)
	if width := len(p.elementList[in.group&groupMask]); wanted > 0 && (guided || width == 0) {
		ends := p.wanted(pick(more>>16, wanted))
		have, lack := int(ends[random>>28&1]), int(ends[^random>>28&1])
		first, second := incidence{have, in.group}, incidence{lack, in.group}
		if (width == 0 || kind < addBothUpTo && width+2 <= p.maxWidth) && !p.has(first) && !p.has(second) {
			m.add(first)
			m.add(second)
			return 2*unit - p.gain(first) - p.gain(second) - p.cells[have*p.n+lack].weight&ifZero(p.covering(ends)), true
		}
		if near := p.groupList[have]; len(near) > 0 {
			in = incidence{lack, int(near[pick(random>>32, len(near))])}
		}
	}
	width := len(p.elementList[in.group&groupMask])
	if width == 0 || p.has(in) {
		return 0, false
	}

	m.add(in)
	rise = unit - p.gain(in)
	sources := p.groupList[in.element]
	from := in.group
	switch full := width >= p.maxWidth; {
	case kind >= replaceUpTo && kind < exchangeUpTo && len(sources) > 0:
		out := incidence{in.element, int(sources[pick(more>>32, len(sources))])}
		m.remove(out)
		rise += p.gain(out) - unit - p.kept(in.element, out.group, in.group)
		p.work += 10
		if kind < transferUpTo && !full {
			return rise, true
		}
		back := incidence{int(p.elementList[in.group][pick(more, width)]), out.group}
		if p.has(back) {
			return 0, false
		}
		m.remove(incidence{back.element, in.group})
		m.add(back)
		p.work += 10
		return rise + p.gain(m.out[1]) - p.gain(back) - p.kept(back.element, in.group, out.group), true
	case full || kind >= addUpTo && kind < exchangeUpTo:
	case kind < addUpTo:
		return rise, true
	default:
		from = pick(more>>48, p.in.MaxGroups)
	}
	loss, ok := p.removeAny(m, from, more)
	return rise + loss, ok
}

// wanted returns the ends of one of the uncovered pairs and pending sets.
func (p *placer) wanted(i int) [2]uint16 {
	if i < len(p.uncovered) {
		return p.pairs[p.uncovered[i]].ends
	}
	return p.sets[p.pending[i-len(p.uncovered)]].ends
}

// removeAny removes a random element of a group, if the element can spare it.
func (p *placer) removeAny(m *move, group int, random uint64) (rise int, ok bool) {
	elements := p.elementList[group&groupMask]
	if len(elements) == 0 {
		return 0, false
	}
	out := incidence{int(elements[pick(random, len(elements))]), group}
	m.remove(out)
	return p.gain(out) - unit, len(p.groupList[out.element]) > p.fewest[out.element]
}

package report

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/google/go-cmp/cmp"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

func TestPageSaysWhatItLeavesOut(t *testing.T) {
	for _, c := range []struct {
		nodes, wavelengths, slots int
		tracks                    int
		notice                    string
	}{
		{4, 200, 1, 160, "the first 160 of 200 wavelengths and the first 160 of 200 circuits."},
		{4096, 9, 1, 8, "the first 8 of 9 wavelengths and the first 8 of 9 circuits."},
		{8, 2, 25_000, 2, "circuits and the connections of the first 0 of 8 sites."},
	} {
		page := render(t, randomPlan(t, 1, ring.UPSR, c.nodes, c.wavelengths, c.slots), HTML)
		wantAll(t, page, c.notice)
		if tracks, rows := strings.Count(page, `class="track `), strings.Count(page, "<tr data-wavelength"); tracks != c.tracks || rows > maxPageRows {
			t.Errorf("%+v: %d tracks and %d circuits", c, tracks, rows)
		}
	}
	if strings.Contains(render(t, randomPlan(t, 1, ring.BLSR2, 90, 96, 8), HTML), "too large") {
		t.Error("90 nodes and 96 wavelengths do not fit")
	}
}

func TestPageInBrowser(t *testing.T) {
	ctx := startBrowser(t)

	t.Run("filters", func(t *testing.T) {
		p := randomPlan(t, 3, ring.BLSR2, 8, 4, 8)
		tab := open(ctx, t, p)
		node := slices.Index(p.Ring.Nodes, p.Wavelengths[1].ADMs[0])
		const all = -1
		for _, step := range []struct {
			action           chromedp.Action[chromedp.Void]
			wavelength, node int
		}{
			{click(`.numbers [data-w="3"]`), 3, all},
			{click(`.numbers [data-w="3"]`), all, all},
			{click(`.node[data-n="5"] text`), all, 5},
			{click(fmt.Sprintf(`.track[data-w="2"] .mark[data-n="%d"]`, node)), 2, node},
			{click(`#show-all`), all, all},
			{click(`#adms th[data-w="1"]`), 1, all},
			{click(`#adms tr[data-n="2"] button`), all, 2},
			{click(`#wavelengths tr[data-w="4"] button`), 4, all},
			{chromedp.SendKeys(chromedp.CSS("#node"), kb.ArrowDown), 4, 0},
			{chromedp.KeyEvent(kb.Escape), all, all},
		} {
			tab.do(step.action)
			want := []string{}
			for c := range circuits(p) {
				k := c.wavelength
				if (step.wavelength == all || step.wavelength == k+1) &&
					(step.node == all || c.From == p.Ring.Nodes[step.node] || c.To == p.Ring.Nodes[step.node]) {
					want = append(want, fmt.Sprint(k+1, "|", c.From, "|", c.To, "|", c.Direction))
				}
			}
			got := tab.list(`all("#circuits tbody tr").filter(r => r.checkVisibility()).flatMap(r =>
				Array(+r.cells[5].textContent).fill([0, 2, 3, 4].map(i => r.cells[i].textContent).join("|")))`)
			slices.Sort(want)
			slices.Sort(got)
			if diff := cmp.Diff(want, got); diff != "" {
				t.Fatalf("wavelength %d, node %d: %s", step.wavelength, step.node, diff)
			}
			if caption := tab.texts("#caption")[0]; !strings.HasPrefix(caption, fmt.Sprint(len(want), " ")) {
				t.Errorf("%d circuits under the caption %q", len(want), caption)
			}
		}
	})

	t.Run("names stay text", func(t *testing.T) {
		tab := open(ctx, t, hostilePlan(t))
		var want []string
		for _, name := range hostile {
			want = append(want, name[1])
		}
		for _, selector := range []string{".node title", "#adms tbody th", "#wavelengths bdi", "#node option + option", "#circuits td:nth-child(3)", "#circuits td:last-child", ".site h3 bdi"} {
			if diff := cmp.Diff(want, tab.texts(selector)); diff != "" {
				t.Errorf("%s: %s", selector, diff)
			}
		}
		wantAll(t, tab.texts(".notice")[0], want...)
		tab.do(click(`#adms tr[data-n="0"] button`))
		wantAll(t, tab.texts("#selection span")[0], want[0])
		tab.wantNone("injected or fetched", `[
			...all("img, link, [src], [onclick], [onerror], [href]:not([href^='#'])").map(e => e.outerHTML),
			...all("script").slice(1).map(e => e.outerHTML),
			...performance.getEntriesByType("resource").map(e => e.name),
			...(window.ran ? ["a script"] : [])]`)
	})

	for _, size := range [][2]int{{4, 2}, {20, 16}, {28, 9}, {4, 70}, {90, 70}} {
		t.Run(fmt.Sprintf("legible with %d nodes and %d wavelengths", size[0], size[1]), func(t *testing.T) {
			p := randomPlan(t, 1, ring.BLSR2, size[0], size[1], 12)
			tab := open(ctx, t, p)
			for selector, want := range map[string]int{".node text": size[0], ".track": size[1], ".mark": p.ADMs, ".adm": p.ADMs} {
				if got := len(tab.texts(selector)); got != want {
					t.Errorf("%d of %s, want %d", got, selector, want)
				}
			}
			tab.wantNone("off its track", `all(".busy").filter(e => {
				const radius = e.parentNode.querySelector(".reach").r.baseVal.value;
				return [.1, .3, .6].map(x => e.getPointAtLength(x * e.getTotalLength())).some(p => Math.abs(Math.hypot(p.x, p.y) - radius) > .5);
			}).map(e => e.parentNode.dataset.w)`)
			tab.wantNone("cut off", `all("html, .grid td, .grid th").filter(e => e.scrollWidth > e.clientWidth).map(e => e.textContent.slice(0, 40))`)
			tab.wantNone("too small", `all("svg text").filter(e => {
				const m = e.getScreenCTM();
				return parseFloat(getComputedStyle(e).fontSize) * Math.hypot(m.a, m.b) < 8;
			}).map(e => e.textContent)`)
			tab.wantNone("overlapping", `all(".node text").filter((e, i, names) => {
				// Sample the edge of each name's box, in the frame of the next name.
				const next = names[(i + 1) % names.length], a = e.getBBox(), b = next.getBBox();
				const m = next.getCTM().inverse().multiply(e.getCTM());
				return [0, .25, .5, .75, 1].some(x => [0, 1].some(y => {
					const p = new DOMPoint(a.x + x * a.width, a.y + y * a.height).matrixTransform(m);
					return p.x > b.x && p.x < b.x + b.width && p.y > b.y && p.y < b.y + b.height;
				}));
			}).map(e => e.textContent)`)
		})
	}

	t.Run("prints each site on its own page", func(t *testing.T) {
		tab := open(ctx, t, smallPlan(t))
		if pages := tab.printedPages(); pages < 4 || pages > 5 {
			t.Errorf("%d pages for the overview and three sites with ADMs", pages)
		}
		tab.do(click(`.node[data-n="1"] text`))
		if sites := tab.list(`all(".site").filter(e => !e.hidden).map(e => e.id)`); !slices.Equal(sites, []string{"site-1"}) {
			t.Errorf("the sites %q are shown", sites)
		}
		if pages := tab.printedPages(); pages != 1 {
			t.Errorf("%d pages for one site", pages)
		}
	})

	t.Run("marks a change", func(t *testing.T) {
		p := grownPlan(t)
		p.Removed = append(p.Removed, ring.ADM{Wavelength: 7, Node: "A"})
		tab := open(ctx, t, p)
		for selector, want := range map[string]int{
			`.track[data-w="7"] .mark.new[data-n="3"]`: 1, ".mark.new": 1, ".mark.idle": 1, "path.removed": 1, "path.changed": 2, ".node.hub": 1,
			".adm.new": 1, ".adm.idle": 1, "td.removed": 1, "#circuits tbody tr": 3, "#circuits tr.changed": 2, "#site-2 .cross-connects tbody tr": 1,
		} {
			if got := len(tab.texts(selector)); got != want {
				t.Errorf("%d of %s, want %d", got, selector, want)
			}
		}
		wantAll(t, tab.texts(".card")[0], "ADMs to install1")
		tab.do(click(`.numbers [data-w="7"]`))
		wantAll(t, tab.texts("#caption")[0], "2 of 4 circuits on wavelength 7")
	})
}

// startBrowser starts a headless Chromium that keeps off the network.
func startBrowser(t *testing.T) context.Context {
	browsers := []string{"chromium", "chromium-browser", "google-chrome"}
	found := slices.IndexFunc(browsers, func(name string) bool {
		_, err := exec.LookPath(name)
		return err == nil
	})
	if found < 0 {
		t.Skip("needs Chromium on the PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browsers[found]), chromedp.WindowSize(1280, 900))
	for _, flag := range []string{"disable-gpu", "disable-quic", "disable-background-networking", "disable-component-update", "disable-sync"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // without which it refuses to run as root
	}
	// A busy machine may take longer to start a browser than chromedp would wait.
	options = append(options, chromedp.WSURLReadTimeout(10*time.Minute))
	ctx, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stopAllocator)
	ctx, stopBrowser := chromedp.NewContext(ctx)
	t.Cleanup(stopBrowser)
	return ctx
}

func click(selector string) chromedp.Action[chromedp.Void] {
	return chromedp.Click(chromedp.CSS(selector))
}

type tab struct {
	ctx context.Context
	t   *testing.T
}

// open shows a plan's page from a file.
func open(ctx context.Context, t *testing.T, p *ring.Plan) tab {
	t.Helper()
	path := filepath.Join(t.TempDir(), "plan.html")
	if err := os.WriteFile(path, []byte(render(t, p, HTML)), 0o600); err != nil {
		t.Fatal(err)
	}
	b := tab{ctx, t}
	b.do(chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()))
	return b
}

func (b tab) do(action chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, action); err != nil {
		b.t.Fatal(err)
	}
}

// list evaluates an expression, in which all(selector) is an array of elements.
func (b tab) list(expression string) []string {
	b.t.Helper()
	list, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]string](`(all => `+expression+`)(s => [...document.querySelectorAll(s)])`))
	if err != nil {
		b.t.Fatal(err)
	}
	return list
}

func (b tab) texts(selector string) []string {
	b.t.Helper()
	return b.list(fmt.Sprintf("all(%q).map(e => e.textContent)", selector))
}

func (b tab) wantNone(fault, expression string) {
	b.t.Helper()
	if found := b.list(expression); len(found) > 0 {
		b.t.Errorf("%s: %q", fault, found)
	}
}

func (b tab) printedPages() int {
	b.t.Helper()
	pdf, err := chromedp.Run(b.ctx, chromedp.PrintToPDF())
	if err != nil {
		b.t.Fatal(err)
	}
	return bytes.Count(pdf, []byte("/Type /Page\n"))
}

package traffic_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/ringmodel/ring"
	"github.com/ringgroom/ringgroom/ringmodel/traffic"
)

const twoCircuits = "from,to,wavelength,slot\nAshford,Bath,1,1\nAshford,Bath,1,2\n"

func readWithADMs(register, adms string) (*ring.Live, error) {
	return traffic.ReadLiveWithADMs("f", strings.NewReader(register), ring.Reading{}, "adms", strings.NewReader(adms))
}

var admForms = []struct{ name, register, adms, want, warns, fails string }{
	{name: "plain", adms: "node,wavelength\nashford,1\nBath,1\nBath,2\n", want: "ADM Ashford/1, ADM Bath/1, ADM Bath/2"},
	{
		name: "as people keep it", adms: "Shelves\nNE name;Site;Lambda;Model;E1 ports;No. of FE/GE ports;STM-1;Eth ports\nx1;Ashford;λ1;m;63;8;-;\nx2;Bath;λ1;m;;;;4.0\nTotal;;2;;63\n",
		want: "Ashford/1 has [E1=63 FE+GbE=8 STM-1=0], Bath/1 has [Ethernet=4]", warns: "skipped 1 row",
	},
	{name: "ports of any kind", adms: "node,wavelength,Ports\nAshford,1,12\nBath,1,\n", want: "Ashford/1 has [all=12]"},
	{name: "ports in use", adms: "node,wavelength,E1 ports used\nAshford,1,12\nBath,1,3\n", want: "ADM Bath/1", warns: `"E1 ports used" of the ADMs is not read`},
	{name: "one kind twice", adms: "node,wavelength,E1 ports,E1\nAshford,1,1,2\n", fails: "adms:1: columns"},
	{name: "no number", adms: "node,wavelength,E1 ports\nAshford,1,many\nBath,1,-3\n", fails: `adms:2: "many" in column "E1 ports" is not a number of ports`},
	{name: "no wavelength", adms: "node,wavelength\nAshford,1\nBath,\n", fails: "adms:3:"},
	{name: "no ADM there", adms: "node,wavelength\nAshford,1\nBath,2\n", fails: `no ADM at "Bath" on wavelength 1, where the circuit from "Ashford" to "Bath" (f:2) ends`},
	{name: "misspelt", adms: "node,wavelength\nAshfrod,1\nBath,1\n", fails: `if it is "Ashfrod" on line 2, spell it one way`},
	{name: "a site without circuits", adms: "node,wavelength\nAshford,1\nBath,1\nCork,1\n", want: "ADM Cork/1", warns: `"Cork" on line 4`},
	{name: "off a saved ring", register: savedPlan, adms: "node,wavelength\nA,1\nB,1\nC,1\n", fails: `adms:4: "C" is no node of the ring`},
	{name: "repeated", adms: "node,wavelength\nAshford,1\nBath,1\nBATH,1\n", want: "ADM Ashford/1, ADM Bath/1", warns: "repeat of an ADM"},
	{name: "repeated otherwise", adms: "node,wavelength,E1\nAshford,1,\nBath,1,21\nBath,1,63\n", fails: "adms:4: the ADM at \"Bath\" on this wavelength is on line 3 too"},
	{
		name: "an idle colour takes its rank", register: "from,to,wavelength,slot\nA,B,1550.92,1\n", adms: "node,wavelength,E1\nA,1550.92,5\nB,1550.92,\nA,1550.12,\n",
		want: "2: A-B 2/1+0, ADM A/2, ADM B/2, ADM A/1, A/2 has [E1=5]", warns: "from 1550.12 to 1550.92",
	},
	{name: "a drop needs an ADM", register: "id,from,to,wavelength,slot\np,A,B,1,1\np,A,C,1,1\n", adms: "node,wavelength\nA,1\nB,1\n", fails: `no ADM at "C"`},
	{name: "circuits", adms: twoCircuits, fails: "found no table of ADMs"},
	{name: "empty", fails: "adms: the file is empty"},
}

func TestADMsOnASheet(t *testing.T) {
	file := newBook(t, twoCircuits).with("Shelves", "B2", "Site,Lambda,E1 ports\nAshford,1,63\nBath,1,21").String()
	live, err := traffic.ReadLiveWithADMs("f", strings.NewReader(file), ring.Reading{}, "shelves", nil)
	must(t, err)
	same, err := readWithADMs(twoCircuits, file)
	must(t, err)
	if got := describeLive(live); !strings.HasSuffix(got, "Ashford/1 has [E1=63], Bath/1 has [E1=21]") || got != describeLive(same) {
		t.Errorf("got %s from the sheet, and %s from the file", got, describeLive(same))
	}
	_, err = traffic.ReadLiveWithADMs("f", strings.NewReader(file), ring.Reading{}, "ADMs", nil)
	if !strings.Contains(worded(err), `no file or sheet "ADMs" of ADMs; the sheets are "Sheet1" and "Shelves"`) {
		t.Errorf("got %v", err)
	}
}

func TestADMs(t *testing.T) {
	for _, f := range admForms {
		live, err := readWithADMs(cmp.Or(f.register, twoCircuits), f.adms)
		if err != nil {
			if f.fails == "" || !strings.Contains(worded(err), f.fails) {
				t.Errorf("%s: got error %s\nwant %s%s", f.name, worded(err), f.want, f.fails)
			}
			continue
		}
		warnings := strings.Join(live.Warnings, "\n")
		if f.fails != "" || !strings.HasSuffix(describeLive(live), f.want) || !strings.Contains(warnings, f.warns) || f.warns == "" && warnings != "" {
			t.Errorf("%s:\ngot  %s, warning %s\nwant %s%s, warning %s", f.name, describeLive(live), warnings, f.want, f.fails, f.warns)
		}
	}
}

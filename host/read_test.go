package host_test

import (
	"os"
	"strings"
	"testing"

	"github.com/ringgroom/ringgroom/host"
	"github.com/ringgroom/ringgroom/ringmodel/ring"
)

func TestATableOfADMsIsAFileOrElseASheet(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"live.csv": "from,to,wavelength,slot\nA,B,1,1\n", "adms.csv": "node,wavelength,E1 ports\nA,1,21\nB,1,\nB,2,\n"} {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	live, err := host.ReadLiveWithADMs("live.csv", "adms.csv", ring.Reading{})
	if err != nil || len(live.ADMs) != 3 || len(live.ADMPorts) != 1 {
		t.Errorf("got %+v, %v", live, err)
	}
	if _, err := host.ReadLiveWithADMs("live.csv", "ADMs", ring.Reading{}); err == nil || !strings.Contains(err.Error(), "such a sheet") {
		t.Errorf("got %v", err)
	}
}

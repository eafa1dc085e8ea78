package bound_test

import (
	"encoding/json"
	"os"
	"testing"
)

func TestW(t *testing.T) {
	b, _ := json.Marshal(grown(uneven(40, 16, false, 1, 3), 150))
	os.WriteFile("/tmp/bounds/in/gen40.json", b, 0o644)
	b, _ = json.Marshal(grown(uneven(28, 16, false, 1, 3), 150))
	os.WriteFile("/tmp/bounds/in/gen28.json", b, 0o644)
}

package builtin

import (
	"testing"

	"github.com/ringgroom/ringgroom/sdk/sdktest"
)

func TestConformance(t *testing.T) {
	for _, algorithm := range algorithms() {
		t.Run(algorithm.Describe().Name, func(t *testing.T) { sdktest.Run(t, algorithm) })
	}
}

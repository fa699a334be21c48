package bench_test

import (
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

func TestMain(m *testing.M) { benchtest.Main(m) }

package main

import (
	"errors"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"minrank": main}) }

// exits runs minrank, and expects an exit code: exits CODE ARGS...
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if failure := new(exec.ExitError); errors.As(ts.Exec("minrank", args[1:]...), &failure) {
		code = failure.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d", code)
	}
}

func params() testscript.Params {
	return testscript.Params{
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error { env.Setenv("GORACE", "atexit_sleep_ms=0"); return nil },
	}
}

func TestScripts(t *testing.T) {
	p := params()
	p.Dir = "testdata"
	testscript.Run(t, p)
}

package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/minrank/minrank"
)

func TestTheRecordsVerify(t *testing.T) {
	paths, _ := filepath.Glob("records/*.json")
	for _, path := range paths {
		var r minrank.Result
		text, err := os.ReadFile(path)
		if err == nil {
			err = json.Unmarshal(text, &r)
		}
		if err == nil {
			_, err = minrank.Verify(t.Context(), &r)
		}
		if err != nil {
			t.Errorf("%s: %v", path, err)
		}
	}
	if len(paths) == 0 {
		t.Error("there are no records")
	}
}

package format

import "bytes"

func detect(text []byte) Format {
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		return JSON
	}
	return DIMACS
}

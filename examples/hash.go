// A hash for --exec: prngbench check --exec 'go run examples/hash.go'
package main

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"log"
	"os"
)

func main() {
	in, out := bufio.NewScanner(os.Stdin), bufio.NewWriter(os.Stdout)
	in.Buffer(nil, 1<<24) // Without this, a key over 32 KiB would end the input.
	defer out.Flush()
	for in.Scan() {
		key, err := hex.DecodeString(in.Text())
		if err != nil {
			log.Fatal(err)
		}
		digest := sha256.Sum256(key)
		fmt.Fprintln(out, binary.LittleEndian.Uint64(digest[:]))
	}
}

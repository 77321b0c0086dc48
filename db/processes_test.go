//go:build unix

package db_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
	"unsafe"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/corpus"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
)

// TestProcessesUnderKillsAndStops runs each of the roles in a process of its own,
// on one numbered database, and kills and stops them at random. The seed fixes who
// suffers what, and the scheduler decides where it strikes.
//
// It is paced by commits and not by the clock, so a slow machine does the same work.
func TestProcessesUnderKillsAndStops(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts many processes")
	}
	if folder := os.Getenv(childFileEnv); folder != "" {
		playRole(t, folder)
	}
	steps := corpus.Sized(16, 150)
	for seed := range uint64(corpus.Sized(1, 4)) {
		s := newSupervisor(t, seed)
		for step := 0; step < steps || !s.allHaveWorked(); step++ {
			if step > 20*steps {
				t.Fatal("a role never finishes its work:", s.tally())
			}
			s.step()
		}
		s.finish()
	}
}

// hungAfter is how long a process may make no progress before it counts as stuck.
const hungAfter = time.Minute

// A scoreboard is memory that all the processes share, so that it is current
// however one of them dies.
type scoreboard struct {
	// wanted is the generation up to which the writers work.
	wanted atomic.Int32
	// soloist is the one role that may commit, or anyRole. Pins matter most while
	// one writer makes many commits.
	soloist atomic.Int32
	// acknowledged and shipped are the newest generations that a call has promised,
	// in the database and in its replica.
	acknowledged, shipped atomic.Int32
	// rounds counts the work that each role has finished.
	rounds [16]atomic.Int32
	// commits counts the calls that claim to have made each generation.
	commits [1 << 16]atomic.Int32
}

// A workplace is the folder in which the processes meet.
type workplace struct {
	*scoreboard
	folder, path, replica string
}

func enterWorkplace(t *testing.T, folder string) workplace {
	const size = int(unsafe.Sizeof(scoreboard{}))
	f, err := os.OpenFile(filepath.Join(folder, "scoreboard"), os.O_RDWR|os.O_CREATE, 0o600)
	dbtest.Must(t, err)
	defer f.Close()
	dbtest.Must(t, f.Truncate(int64(size)))
	memory, err := syscall.Mmap(int(f.Fd()), 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_SHARED)
	dbtest.Must(t, err)
	t.Cleanup(func() { dbtest.Must(t, syscall.Munmap(memory)) })
	return workplace{
		scoreboard: (*scoreboard)(unsafe.Pointer(&memory[0])),
		folder:     folder,
		path:       filepath.Join(folder, "numbered.lcadb"),
		replica:    filepath.Join(folder, "replica.lcadb"),
	}
}

// deltaPath names the file that holds entry n as a delta.
func (w workplace) deltaPath(n int32) string { return filepath.Join(w.folder, fmt.Sprint(n, ".delta")) }

// A process is a child that plays one role.
type process struct {
	cmd    *exec.Cmd
	output bytes.Buffer
	ended  chan struct{}
}

// A supervisor starts the processes, disturbs them, and sets their pace.
type supervisor struct {
	workplace
	t         *testing.T
	seed      uint64
	random    *rand.Rand
	processes []*process // by role
	// reference takes the same entries undisturbed, and supplies the deltas.
	reference *db.DB
}

// skipUnlessShared skips where a writer shuts readers out.
func skipUnlessShared(tb testing.TB) {
	writer, path := dbtest.Numbered(tb, 0)
	defer writer.Close()
	reader, err := db.Open(path, &db.Options{ReadOnly: true})
	if errors.Is(err, db.ErrLocked) {
		tb.Skip("readers cannot work beside a writer here")
	}
	dbtest.Must(tb, err)
	dbtest.Must(tb, reader.Close())
}

func newSupervisor(t *testing.T, seed uint64) *supervisor {
	skipUnlessShared(t)
	s := &supervisor{workplace: enterWorkplace(t, t.TempDir()), t: t, seed: seed, random: rand.New(rand.NewPCG(seed, 1))}
	const first = dbtest.LargeEntry + 1 // enough to fill whole chunks
	s.reference, _ = dbtest.Numbered(t, first)
	snapshot := snapshotOf(t, s.reference)
	dbtest.Must(t, restoreTo(s.path, snapshot, false))
	dbtest.Must(t, restoreTo(s.replica, snapshot, false))
	s.acknowledged.Store(first)
	s.shipped.Store(first)

	t.Cleanup(s.killAll)
	for role := range roles {
		s.processes = append(s.processes, s.start(role))
	}
	return s
}

func (s *supervisor) start(role int) *process {
	p := &process{cmd: child(s.t, s.folder), ended: make(chan struct{})}
	p.cmd.Args = append(p.cmd.Args, "-test.timeout=0")
	p.cmd.Env = append(p.cmd.Env, fmt.Sprintf("%s=%d %d", childRoleEnv, role, s.random.Uint64()))
	p.cmd.Stdout = &p.output
	p.cmd.Stderr = &p.output
	_, err := p.cmd.StdinPipe() // for exitWithParent
	dbtest.Must(s.t, errors.Join(err, p.cmd.Start()))
	go func() {
		_ = p.cmd.Wait() // kill looks at how it ended
		close(p.ended)
	}()
	return p
}

// exitWithParent ends a child when its input closes.
func exitWithParent() {
	_, _ = io.Copy(io.Discard, os.Stdin)
	os.Exit(1)
}

// kill ends a process, and reports if it had failed or crashed before.
func (s *supervisor) kill(role int) {
	p := s.processes[role]
	_ = p.cmd.Process.Kill() // it may have ended
	<-p.ended
	if p.cmd.ProcessState.String() != "signal: killed" || p.output.Len() > 0 {
		s.t.Errorf("seed %d: the %s: %v\n%s", s.seed, roles[role].name, p.cmd.ProcessState, &p.output)
	}
}

func (s *supervisor) killAll() {
	for role := range s.processes {
		s.kill(role)
	}
	s.processes = nil
}

func (s *supervisor) signal(role int, signal syscall.Signal) {
	_ = s.processes[role].cmd.Process.Signal(signal) // await notices one that has ended
}

// await waits until a counter of the scoreboard reaches a value.
func (s *supervisor) await(counter *atomic.Int32, value int32, what string) {
	for start := time.Now(); counter.Load() < value; time.Sleep(time.Millisecond) {
		for _, p := range s.processes {
			select {
			case <-p.ended:
				s.t.FailNow() // killAll says why
			default:
			}
		}
		if time.Since(start) > hungAfter {
			s.t.Fatalf("seed %d: no progress in %s", s.seed, what)
		}
	}
}

// step asks for a few commits, and disturbs some process while they are made.
func (s *supervisor) step() {
	wanted := s.acknowledged.Load() + 1 + s.random.Int32N(8)
	s.prepareDeltas(wanted + writerRoles) // some commits may not be acknowledged yet
	switch s.random.IntN(4) {
	case 0:
		s.soloist.Store(anyRole)
	case 1:
		s.soloist.Store(s.random.Int32N(committingRoles))
	}
	s.wanted.Store(wanted)
	time.Sleep(time.Duration(s.random.IntN(6000)) * time.Microsecond)

	reader := writerRoles + s.random.IntN(len(roles)-writerRoles)
	writer := s.random.IntN(writerRoles)
	switch s.random.IntN(4) {
	case 0:
		s.restart(reader)
	case 1:
		s.restart(writer)
	case 2:
		s.signal(reader, syscall.SIGSTOP)
		defer s.signal(reader, syscall.SIGCONT)
	case 3:
		s.signal(writer, syscall.SIGSTOP)
		reads := &s.rounds[oneShotRole]
		s.await(reads, reads.Load()+2, "reading beside a stopped writer")
		s.signal(writer, syscall.SIGCONT)
	}
	s.await(&s.acknowledged, wanted, "writing")
}

func (s *supervisor) restart(role int) {
	s.kill(role)
	if s.t.Failed() {
		s.t.FailNow()
	}
	s.processes[role] = s.start(role)
}

// prepareDeltas brings the reference up to a generation, and saves each entry.
func (s *supervisor) prepareDeltas(generation int32) {
	for n := int32(dbtest.Info(s.t, s.reference).Generation); n < generation; n++ {
		dbtest.Must(s.t, s.reference.Update(dbtest.Entry(int(n))))
		unfinished := s.deltaPath(n) + ".new"
		dbtest.Must(s.t, os.WriteFile(unfinished, deltaOf(s.t, s.reference, uint64(n)), 0o600))
		dbtest.Must(s.t, os.Rename(unfinished, s.deltaPath(n)))
	}
}

func (s *supervisor) allHaveWorked() bool {
	for role := range roles {
		if s.rounds[role].Load() == 0 {
			return false
		}
	}
	return true
}

// tally lists the rounds that each role has finished.
func (s *supervisor) tally() (counts []string) {
	for i, role := range roles {
		counts = append(counts, fmt.Sprintf("%s %d;", role.name, s.rounds[i].Load()))
	}
	return counts
}

// finish kills every process, and examines what they leave.
func (s *supervisor) finish() {
	s.killAll()
	s.t.Logf("seed %d: generation %d, %v", s.seed, s.acknowledged.Load(), s.tally())
	promised := map[string]int32{s.path: s.acknowledged.Load(), s.replica: s.shipped.Load()}
	for path, generation := range promised {
		d := dbtest.Open(s.t, path, nil)
		// Each writer may have died with a commit that it had not acknowledged.
		n := dbtest.Entries(s.t, d, int(generation), int(s.acknowledged.Load())+writerRoles)
		dbtest.Must(s.t, d.Update(dbtest.Entry(n)))
		report, err := d.Check(s.t.Context())
		if err != nil {
			s.t.Errorf("seed %d: %v: %v", s.seed, err, report.Damage)
		}
		dbtest.Must(s.t, d.Close())
	}
	dbtest.Must(s.t, s.reference.Close())
}

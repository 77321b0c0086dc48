//go:build unix

package db_test

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"sync/atomic"
	"testing"
	"time"

	"github.com/lcadb/lcadb/db"
	"github.com/lcadb/lcadb/internal/testkit/dbtest"
	"github.com/lcadb/lcadb/query"
)

// childRoleEnv gives a child the number of its role, and a seed.
const childRoleEnv = "LCADB_TEST_CHILD_ROLE"

// roles lists what the processes of TestProcessesUnderKillsAndStops do, over and
// over. Those that commit come first, and then the other that writes the database.
var roles = []struct {
	name  string
	round func(*player)
}{
	{"plain writer", (*player).writePlainly},
	{"shared writer", (*player).writeShared},
	{"second shared writer", (*player).writeShared},
	{"delta restorer", (*player).restoreDelta},
	{"compactor", (*player).compact},

	{"one-shot reader", (*player).readOnce},
	{"long view", (*player).holdView},
	{"reloading reader", (*player).reload},
	{"shared reader", (*player).readShared},
	{"checker", (*player).check},
	{"shipper", (*player).ship},
	{"replica's reader", (*player).readReplica},
}

const (
	anyRole         = -1
	committingRoles = 4
	writerRoles     = 5
	oneShotRole     = writerRoles
)

// A player is a child's side of the test. Any error ends the process.
type player struct {
	workplace
	t        *testing.T
	random   *rand.Rand
	role     int32
	finished *atomic.Int32
	handle   *db.DB // see keepOpen
}

// playRole never returns.
func playRole(t *testing.T, folder string) {
	go exitWithParent()
	var role int32
	var seed uint64
	_, err := fmt.Sscan(os.Getenv(childRoleEnv), &role, &seed)
	dbtest.Must(t, err)
	p := &player{workplace: enterWorkplace(t, folder), t: t, role: role, random: rand.New(rand.NewPCG(seed, 2))}
	p.finished = &p.rounds[role]
	for {
		roles[role].round(p)
		p.pause(8 * time.Millisecond)
	}
}

// must reports an error at once, since a kill may come before any cleanup is done.
func (p *player) must(err error) {
	if err != nil {
		panic(err)
	}
}

func (p *player) pause(longest time.Duration) {
	time.Sleep(time.Duration(p.random.Int64N(int64(longest))))
}

// sleepUntil polls a condition.
func sleepUntil(done func() bool) {
	for !done() {
		time.Sleep(2 * time.Millisecond)
	}
}

// awaitCommits waits for from one to most further commits.
func (p *player) awaitCommits(most int32) {
	target := p.acknowledged.Load() + 1 + p.random.Int32N(most)
	sleepUntil(func() bool { return p.acknowledged.Load() >= target })
}

func (p *player) commitIsWanted() bool {
	soloist := p.soloist.Load()
	return p.acknowledged.Load() < p.wanted.Load() && (soloist == anyRole || soloist == p.role)
}

func (p *player) open(path string, opts db.Options) *db.DB {
	opts.MustExist = true
	if !opts.ReadOnly {
		opts.Wait = hungAfter
	}
	d, err := db.Open(path, &opts)
	p.must(err)
	return d
}

// keepOpen returns a handle that lasts as long as the process.
func (p *player) keepOpen(path string, opts db.Options) *db.DB {
	if p.handle == nil {
		p.handle = p.open(path, opts)
	}
	return p.handle
}

// wantCurrent checks a generation against the one promised before the call began.
func (p *player) wantCurrent(generation uint64, promised int32) {
	if generation < uint64(promised) {
		p.must(fmt.Errorf("saw generation %d after %d was acknowledged", generation, promised))
	}
}

// read holds a view to the model.
func (p *player) read(d *db.DB, promised int32) {
	p.must(d.View(func(v *query.View) error {
		p.wantCurrent(v.Generation(), promised)
		return dbtest.CheckNumbered(v)
	}))
}

// acknowledge publishes a commit. A generation that is made twice was lost once.
func (p *player) acknowledge(generation uint64) {
	if p.commits[generation].Add(1) > 1 {
		p.must(fmt.Errorf("generation %d was acknowledged twice", generation))
	}
	for {
		old := p.acknowledged.Load()
		if p.acknowledged.CompareAndSwap(old, max(old, int32(generation))) {
			break
		}
	}
	p.finished.Add(1)
}

// appendEntry reads the generation and adds the next entry, as one step.
func (p *player) appendEntry(d *db.DB) {
	promised := p.acknowledged.Load()
	var generation uint64
	p.must(d.Update(func(b *db.Batch) error {
		p.must(b.View(func(v *query.View) error {
			generation = v.Generation()
			return nil
		}))
		p.wantCurrent(generation, promised)
		return dbtest.Entry(int(generation))(b)
	}))
	p.acknowledge(generation + 1)
}

func (p *player) writePlainly() {
	sleepUntil(p.commitIsWanted)
	d := p.open(p.path, db.Options{})
	for left := 1 + p.random.IntN(8); left > 0 && p.commitIsWanted(); left-- {
		p.appendEntry(d)
	}
	p.must(d.Close())
}

func (p *player) writeShared() {
	d := p.keepOpen(p.path, db.Options{Shared: true})
	sleepUntil(p.commitIsWanted)
	for left := 1 + p.random.IntN(8); left > 0 && p.commitIsWanted(); left-- {
		p.appendEntry(d)
	}
	p.read(d, p.acknowledged.Load())
}

func (p *player) compact() {
	p.awaitCommits(40)
	promised := p.acknowledged.Load()
	info, err := db.Compact(p.t.Context(), p.path, &db.CompactOptions{Wait: hungAfter})
	p.must(err)
	p.wantCurrent(info.Generation, promised)
	p.finished.Add(1)
}

// restoreDelta adds the next entry as a delta, unless another writer gets there first.
func (p *player) restoreDelta() {
	sleepUntil(p.commitIsWanted)
	d := p.open(p.path, db.Options{ReadOnly: true})
	base, err := d.Info()
	p.must(errors.Join(err, d.Close()))
	delta, err := os.ReadFile(p.deltaPath(int32(base.Generation)))
	if errors.Is(err, fs.ErrNotExist) {
		return // the writers are ahead of what was wanted
	}
	p.must(err)
	info, err := db.Restore(p.t.Context(), p.path, bytes.NewReader(delta), &db.RestoreOptions{Force: true, Wait: hungAfter})
	if errors.Is(err, db.ErrWrongBase) {
		return
	}
	p.must(err)
	p.acknowledge(info.Generation)
}

func (p *player) readOnce() {
	promised := p.acknowledged.Load()
	d := p.open(p.path, db.Options{ReadOnly: true})
	p.read(d, promised)
	p.must(d.Close())
	p.finished.Add(1)
}

// holdView keeps one view through many commits. It reads only after some of them,
// so that no cache can hide a page that was overwritten.
func (p *player) holdView() {
	promised := p.acknowledged.Load()
	d := p.open(p.path, db.Options{ReadOnly: true, Shared: p.random.IntN(2) == 0})
	p.must(d.View(func(v *query.View) error {
		p.wantCurrent(v.Generation(), promised)
		for range 2 {
			p.awaitCommits(10)
			p.must(dbtest.CheckNumbered(v))
		}
		return nil
	}))
	p.must(d.Close())
	p.finished.Add(1)
	p.awaitCommits(10) // the writers also get time without an old pin
}

// reload checks that a plain handle moves on Reload, and only then.
func (p *player) reload() {
	d := p.keepOpen(p.path, db.Options{ReadOnly: true})
	promised := p.acknowledged.Load()
	_, err := d.Reload()
	p.must(err)
	before, err := d.Info()
	p.must(err)
	p.awaitCommits(3)
	p.read(d, promised)
	after, err := d.Info()
	p.must(err)
	if after.Generation != before.Generation {
		p.must(fmt.Errorf("moved from generation %d to %d without Reload", before.Generation, after.Generation))
	}
	p.finished.Add(1)
}

func (p *player) readShared()  { p.follow(p.path, &p.acknowledged) }
func (p *player) readReplica() { p.follow(p.replica, &p.shipped) }

// follow takes views in a tight loop, so that some begin just after a commit is
// acknowledged. Now and then it leaves the handle idle.
func (p *player) follow(path string, acknowledged *atomic.Int32) {
	d := p.keepOpen(path, db.Options{ReadOnly: true, Shared: true})
	for range 2000 {
		promised := acknowledged.Load()
		p.must(d.View(func(v *query.View) error {
			p.wantCurrent(v.Generation(), promised)
			return nil
		}))
	}
	p.read(d, acknowledged.Load())
	p.finished.Add(1)
	if p.random.IntN(8) == 0 {
		p.pause(100 * time.Millisecond)
	}
}

func (p *player) check() {
	promised := p.acknowledged.Load()
	report, err := db.Check(p.t.Context(), p.path)
	if err != nil {
		p.must(fmt.Errorf("%w: %v", err, report.Damage))
	}
	p.wantCurrent(report.Generation, promised)
	p.finished.Add(1)
	p.awaitCommits(20)
}

// ship brings the replica up to date, by a snapshot or a delta.
func (p *player) ship() {
	replica := p.open(p.replica, db.Options{ReadOnly: true})
	base, err := replica.Info()
	p.must(errors.Join(err, replica.Close()))

	promised := p.acknowledged.Load()
	d := p.open(p.path, db.Options{ReadOnly: true})
	var stream bytes.Buffer
	err = db.ErrNeedsFull
	if p.random.IntN(2) == 0 {
		err = d.Delta(p.t.Context(), &stream, base.Generation)
	}
	if errors.Is(err, db.ErrNeedsFull) {
		err = d.Snapshot(p.t.Context(), &stream)
	}
	p.must(errors.Join(err, d.Close()))

	info, err := db.Restore(p.t.Context(), p.replica, &stream, &db.RestoreOptions{Wait: hungAfter})
	p.must(err)
	p.wantCurrent(info.Generation, promised)
	p.shipped.Store(int32(info.Generation))
	p.finished.Add(1)
	p.awaitCommits(20)
}

;; The exact engine's hot loop. kernel.ts lays out the memory and explains the arguments.
;; Every pointer, in the arguments and in a reaction's record, is a byte address.
(module
  (import "engine" "memory" (memory 1))

  ;; Runs up to $most trials and gives how many it ran. It stops early when a count passes its
  ;; ceiling, or when $allowance trials have been wasted.
  (func (export "runTrials")
    (param $most i32) (param $allowance i32) (param $shift i32) (param $scale f64)
    (param $guide i32) (param $edges i32) (param $enabled i32) (param $records i32)
    (param $log i32) (param $toCeiling i32)
    (result i32)
    (local $a i64) (local $b i64) (local $c i64) (local $d i64) (local $bits i64)
    (local $point f64) (local $cursor i32) (local $end i32) (local $wasted i32) (local $crossed i32)
    (local $at i32) (local $reaction i32) (local $record i32) (local $cell i32) (local $p i32) (local $q i32)

    ;; The generator, sfc64, lives in the first 32 bytes.
    (local.set $a (i64.load (i32.const 0)))
    (local.set $b (i64.load (i32.const 8)))
    (local.set $c (i64.load (i32.const 16)))
    (local.set $d (i64.load (i32.const 24)))
    (local.set $cursor (local.get $log))
    (local.set $end (i32.add (local.get $log) (i32.shl (local.get $most) (i32.const 2))))

    (block $stop
      (loop $trial
        (local.set $bits (i64.add (i64.add (local.get $a) (local.get $b)) (local.get $d)))
        (local.set $a (i64.xor (local.get $b) (i64.shr_u (local.get $b) (i64.const 11))))
        (local.set $b (i64.add (local.get $c) (i64.shl (local.get $c) (i64.const 3))))
        (local.set $c (i64.add (i64.rotl (local.get $c) (i64.const 24)) (local.get $bits)))
        (local.set $d (i64.add (local.get $d) (i64.const 1)))

        ;; One point of 53 bits picks the reaction: from the guide's entry, on to the stretch that holds it.
        (local.set $point (f64.mul (f64.convert_i64_s (i64.shr_u (local.get $bits) (i64.const 11))) (local.get $scale)))
        (local.set $at (i32.load (i32.add (local.get $guide) (i32.shl
          (i32.shr_u (i32.wrap_i64 (i64.shr_u (local.get $bits) (i64.const 32))) (local.get $shift))
          (i32.const 2)))))
        (loop $search
          (if (f64.le (f64.load offset=8 (i32.add (local.get $edges) (i32.shl (local.get $at) (i32.const 3)))) (local.get $point))
            (then
              (local.set $at (i32.add (local.get $at) (i32.const 1)))
              (br $search))))
        (local.set $reaction (i32.load (i32.add (local.get $enabled) (i32.shl (local.get $at) (i32.const 2)))))
        (local.set $record (i32.add (local.get $records) (i32.mul (local.get $reaction) (i32.const 40))))

        ;; The same point accepts it, if it falls within the true propensity: rate · first · (second − same).
        (if (f64.lt
              (f64.sub (local.get $point) (f64.load (i32.add (local.get $edges) (i32.shl (local.get $at) (i32.const 3)))))
              (f64.mul
                (f64.mul (f64.load (local.get $record)) (f64.load (i32.load offset=16 (local.get $record))))
                (f64.sub (f64.load (i32.load offset=20 (local.get $record))) (f64.load offset=8 (local.get $record)))))
          (then
            (i32.store (local.get $cursor) (local.get $reaction))
            (local.set $cursor (i32.add (local.get $cursor) (i32.const 4)))
            (local.set $cell (i32.load offset=24 (local.get $record)))
            (f64.store (local.get $cell) (f64.sub (f64.load (local.get $cell)) (f64.const 1)))
            (local.set $p (i32.load offset=32 (local.get $record)))
            (f64.store (local.get $p) (f64.add (f64.load (local.get $p)) (f64.const 1)))

            ;; Most reactions move one molecule only. The others have a second pair of cells.
            (if (local.tee $cell (i32.load offset=28 (local.get $record)))
              (then
                (f64.store (local.get $cell) (f64.sub (f64.load (local.get $cell)) (f64.const 1)))
                (local.set $q (i32.load offset=36 (local.get $record)))
                (f64.store (local.get $q) (f64.add (f64.load (local.get $q)) (f64.const 1)))
                (br_if $stop (local.tee $crossed
                  (f64.gt (f64.load (local.get $q)) (f64.load (i32.add (local.get $q) (local.get $toCeiling))))))))
            (if (f64.gt (f64.load (local.get $p)) (f64.load (i32.add (local.get $p) (local.get $toCeiling))))
              (then
                (local.set $crossed (i32.const 1))
                (br $stop))))
          (else
            (i32.store (local.get $cursor) (i32.const -1))
            (local.set $cursor (i32.add (local.get $cursor) (i32.const 4)))
            (local.set $wasted (i32.add (local.get $wasted) (i32.const 1)))
            (br_if $stop (i32.ge_s (local.get $wasted) (local.get $allowance)))))
        (br_if $trial (i32.lt_u (local.get $cursor) (local.get $end)))))

    (i64.store (i32.const 0) (local.get $a))
    (i64.store (i32.const 8) (local.get $b))
    (i64.store (i32.const 16) (local.get $c))
    (i64.store (i32.const 24) (local.get $d))
    (i32.store (i32.const 32) (local.get $wasted))
    (i32.store (i32.const 36) (local.get $crossed))
    (i32.shr_u (i32.sub (local.get $cursor) (local.get $log)) (i32.const 2))))

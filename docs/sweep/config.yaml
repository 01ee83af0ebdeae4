popcrn: popcrn
program: majority.pop
n: [200, 400]
# A name for each input, and the flags that give it.
inputs:
  a_ahead: --input A=51% --input B=49%
  b_ahead: --input A=49% --input B=51% --start Y_A=on
seeds: [1]
runs: 4
shards: 2

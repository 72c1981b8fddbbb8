# A condition is a number, and 0 is false.

def map f xs = match xs with [] -> [] | x :: rest -> f x :: map f rest
def append xs ys = match xs with [] -> ys | x :: rest -> x :: append rest ys
def range from to = if from > to then [] else from :: range (from + 1) to

def filter keep xs = match xs with
    [] -> []
  | x :: rest -> if keep x then x :: filter keep rest else filter keep rest

def sort xs = match xs with
    [] -> []
  | pivot :: rest ->
      let lower = filter (\x -> x < pivot) rest in
      let others = filter (\x -> x + 1 > pivot) rest in
      append (sort lower) (pivot :: sort others)

def fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)
def twice f x = f (f x)

def main = [
    sort (map (\n -> n * 7 % 11) (range 1 10)),
    map fib [10, 20],
    twice twice twice (\n -> n + 1) 0
]

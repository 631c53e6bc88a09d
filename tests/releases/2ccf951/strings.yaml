program: strings.c
inputs: {Typed: people.tsv}
constants: {greeting: Hi}

" Vim takes .sl for S-Lang. A file with a rule or a query near its start is SociaLite.
autocmd BufNewFile *.sl setlocal filetype=socialite
autocmd BufRead *.sl if match(getline(1, 500), '[:?]-') >= 0 | setlocal filetype=socialite | endif

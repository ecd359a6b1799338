autocmd BufNewFile,BufRead *.wdsl setfiletype wdsl

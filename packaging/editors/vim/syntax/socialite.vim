" Highlights SociaLite, as s2bsp reads it.
if exists('b:current_syntax')
  finish
endif

syntax keyword socialiteKeyword aggregate as asc clear concurrent const declare desc drop function
syntax keyword socialiteKeyword groupby import include indexby iter lasting limit meet mod monotone
syntax keyword socialiteKeyword multiset optional orderby sortby until
syntax keyword socialiteType int long float double String id
syntax match socialiteTable /\<\h\w*\ze[[(]/
syntax match socialiteFunction /\$\(\u\w*\.\)\=\h\w*/
syntax match socialiteNumber /\<\d\+\(\.\d\+\)\=\([eE][-+]\=\d\+\)\=[LlFf]\=\>/
syntax match socialiteNeck /[:?]-/
syntax region socialiteString start=/"/ skip=/\\./ end=/"/ oneline
syntax match socialiteComment /\(\/\/\|#\).*/ contains=@Spell
syntax region socialiteComment start=/\/\*/ end=/\*\// contains=@Spell

highlight default link socialiteKeyword Keyword
highlight default link socialiteType Type
highlight default link socialiteTable Identifier
highlight default link socialiteFunction Special
highlight default link socialiteNumber Number
highlight default link socialiteNeck Operator
highlight default link socialiteString String
highlight default link socialiteComment Comment

let b:current_syntax = 'socialite'

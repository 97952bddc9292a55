calc big 0 0
calc big 1 0
calc small 1 2
alg small 0 1
alg small 1 1
prog big 0 1
prog big 2 0

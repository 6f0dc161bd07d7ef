(errorf 'check "expected ~s and ~s" 1)

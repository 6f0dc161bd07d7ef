(define (withdraw amount balance)
  (warningf 'withdraw "~a is a lot" amount)
  (errorf 'withdraw "cannot take ~a from ~s" amount balance))

(withdraw 500 '(account "savings" 20))

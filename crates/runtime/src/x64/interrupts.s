// The poll, and the return from the handler of an interrupt. The macros are those of `routines.s`.

// While the timer runs, every poll comes here. A tick that is nothing more takes no help of Rust.
routine poll
    mov rax, [r14 + {TICKS}]
    sub rax, 1
    jb 3f
    mov [r14 + {TICKS}], rax
    jz 2f
    cmp r15, [r14 + {ALLOCATION_LIMIT}]
    jae 3f
    cmp rsp, [r14 + {STACK_LIMIT}]
    jb 3f
    cmp qword ptr [r14 + {PENDING}], 0
    jne 3f
    ret
2:  lock or qword ptr [r14 + {PENDING}], {TIMER}
3:  stop {POLL}

.macro unite register, number
    .ifnc \register, rsp
    mov \register, [rsp + 8 * \number]
    or \register, [rsp + 8 * ({FIRST_RAW_SLOT} + \number)]
    .endif
.endm

// The return address of the frame that `stack/registers.rs` describes.
routine restore
    accepts_multiple
    each_general unite
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13
    movsd xmm\n, qword ptr [rsp + 8 * ({FIRST_FLOAT_SLOT} + \n)]
    .endr
    add rsp, 8 * {REGISTER_SLOTS}
    ret

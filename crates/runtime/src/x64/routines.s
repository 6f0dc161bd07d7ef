// The routines that generated code calls, as `schorl_abi::context::Routine` specifies them.
//
// r14 is the machine and r15 the allocation pointer; rax and rcx are scratch. Anything rare is left
// to Rust: `stop` saves every register and returns from `schorl_enter`.

.macro routine name
    .p2align 4
    .globl schorl_\name
    .hidden schorl_\name
    .type schorl_\name, @function
schorl_\name:
.endm

.macro stop reason
    mov qword ptr [r14 + {REASON}], \reason
    jmp schorl_stop
.endm

.macro accepts_multiple
    .long {ACCEPTS_MULTIPLE}
.endm

.macro save_floats
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13
    movsd qword ptr [r14 + {FLOATS} + 8 * \n], xmm\n
    .endr
.endm

.macro restore_floats
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13
    movsd xmm\n, qword ptr [r14 + {FLOATS} + 8 * \n]
    .endr
.endm

// Applies a macro to each general register but r14 and r15, with its number.
.macro each_general action
    .set .Lnumber, 0
    .irp register, rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r8, r9, r10, r11, r12, r13
    \action \register, .Lnumber
    .set .Lnumber, .Lnumber + 1
    .endr
.endm

.macro each_argument action
    .set .Lnumber, 0
    .irp register, rdi, rsi, rdx, r8, r9, r10, r11, rbp
    \action \register, .Lnumber
    .set .Lnumber, .Lnumber + 1
    .endr
.endm

.macro save_general register, number
    mov [r14 + {GENERAL} + 8 * \number], \register
.endm

.macro restore_general register, number
    mov \register, [r14 + {GENERAL} + 8 * \number]
.endm

.macro to_buffer register, number
    mov [r14 + {BUFFER} + 8 * \number], \register
.endm

.macro from_buffer register, number
    mov \register, [r14 + {BUFFER} + 8 * \number]
.endm

.text

// ---- Between Rust and Scheme

// extern "C" fn(machine, address): loads the saved registers, and jumps to the address.
routine enter
    .irp register, rbx, rbp, r12, r13, r14, r15
    push \register
    .endr
    mov r14, rdi
    // The three arguments that a native finds on the stack will align it for the call.
    mov [r14 + {NATIVE_STACK}], rsp
    mov [r14 + {TARGET}], rsi
    mov r15, [r14 + {NEXT}]
    restore_floats
    each_general restore_general
    jmp [r14 + {TARGET}]

routine stop
    each_general save_general
    save_floats
    mov [r14 + {NEXT}], r15
    mov rsp, [r14 + {NATIVE_STACK}]
    .irp register, r15, r14, r13, r12, rbp, rbx
    pop \register
    .endr
routine return
    ret

routine bottom
    accepts_multiple
    stop {RETURNED}

routine leave
    stop {LEFT}

routine trap
    stop {TRAP}

routine hot
    stop {HOT}

routine wrong_arguments
    stop {WRONG_ARGUMENTS}

routine remember
    mov rcx, [r14 + {REMEMBERED_NEXT}]
    mov [rcx], rax
    add rcx, 8
    mov [r14 + {REMEMBERED_NEXT}], rcx
    cmp rcx, [r14 + {REMEMBERED_END}]
    je 2f
    ret
2:  stop {REMEMBERED_FULL}

// ---- Natives. One that fails lowers the allocation limit, so one test covers both cases.

routine native
    mov [r14 + {NEXT}], r15
    // While a native blocks, another thread may collect, and move the stack.
    save_general rsp, 4
    mov rsp, [r14 + {NATIVE_STACK}]
    push rbp
    push r11
    push r10
    lea rcx, [rip + {NATIVES}]
    mov rax, [rcx + 8 * rax]
    mov rcx, r14
    call rax
    restore_general rsp, 4
    mov r15, [r14 + {NEXT}]
    mov rdi, rax
    cmp r15, [r14 + {ALLOCATION_LIMIT}]
    jae 2f
    ret
2:  stop {AFTER_NATIVE}

routine slow
    mov [r14 + {NEXT}], r15
    mov r15, rsp
    mov rsp, [r14 + {NATIVE_STACK}]
    .irp register, rdi, rsi, rdx, r8, r9, r10, r11
    push \register
    .endr
    save_floats
    mov rdi, rax
    mov rsi, rcx
    mov rax, [r14 + {SLOW_NATIVE}]
    lea rcx, [rip + {NATIVES}]
    mov rax, [rcx + 8 * rax]
    mov rcx, r14
    // The native owns the place of its arguments on the stack, though it uses none of them.
    sub rsp, 32
    call rax
    add rsp, 32
    restore_floats
    .irp register, r11, r10, r9, r8, rdx, rsi, rdi
    pop \register
    .endr
    mov rsp, r15
    mov r15, [r14 + {NEXT}]
    cmp r15, [r14 + {ALLOCATION_LIMIT}]
    jae 2f
    ret
2:  stop {AFTER_SLOW}

// ---- Generic arithmetic on immediate flonums

.macro unless_flonum register, otherwise
    lea edx, [\register - {FLONUM_TAG}]
    test dl, {TAG_MASK}
    jnz \otherwise
.endm

.macro load_flonum float, register
    mov rdx, \register
    ror rdx, {FLONUM_ROTATION}
    sub rdx, [r14 + {FLONUM_BIAS}]
    movq \float, rdx
.endm

// Converts a fixnum of 32 bits, which loses nothing. An exact zero has rules of its own in
// sums and products.
.macro load_fixnum float, register, low, takes_zero, otherwise
    movsxd rdx, \low
    cmp rdx, \register
    jne \otherwise
    test dl, {TAG_MASK}
    jnz \otherwise
    sar rdx, {TAG_BITS}
    .if \takes_zero == 0
    jz \otherwise
    .endif
    xorps \float, \float
    cvtsi2sd \float, rdx
.endm

// Runs the macro `finish` with the operands in xmm14 and xmm15, if one is an immediate flonum and
// the other is one too or a small fixnum, and the macro `complex`, if any, for two complex numbers
// with such flonums for parts. Leaves all else to the native.
.macro generic name, native, takes_zero, finish, operation, complex
routine \name
    push rdx
    unless_flonum rax, 4f
    load_flonum xmm14, rax
    unless_flonum rcx, 5f
2:  load_flonum xmm15, rcx
3:  \finish \operation, 6f
    pop rdx
    ret
4:  unless_flonum rcx, 7f
    load_fixnum xmm14, rax, eax, \takes_zero, 6f
    jmp 2b
5:  load_fixnum xmm15, rcx, ecx, \takes_zero, 6f
    jmp 3b
7:
    .ifnb \complex
    unpack_complex rax, 0, 6f
    unpack_complex rcx, 2, 6f
    \complex \operation
    return_complex 6f
    .endif
6:  pop rdx
    mov qword ptr [r14 + {SLOW_NATIVE}], \native
    jmp schorl_slow
.endm

.macro compute operation, otherwise
    \operation xmm14, xmm15
    movq rdx, xmm14
    add rdx, [r14 + {FLONUM_BIAS}]
    rol rdx, {FLONUM_ROTATION}
    sub rdx, {FLONUM_TAG}
    test dl, {TAG_MASK}
    jnz \otherwise
    lea rax, [rdx + {FLONUM_TAG}]
.endm

.macro compare operation, otherwise
    \operation xmm14, xmm15
    movd eax, xmm14
    and eax, {TRUE} - {FALSE}
    add eax, {FALSE}
.endm

// Puts the parts of a complex number in two places of the save area for floats, which is idle.
.macro unpack_complex register, first, otherwise
    lea edx, [\register - {OBJECT_TAG}]
    test dl, {TAG_MASK}
    jnz \otherwise
    cmp byte ptr [\register + {OBJECT_HEADER}], {COMPLEX_KIND}
    jne \otherwise
    .irp part, 0, 1
    mov rdx, [\register + {OBJECT_DATA} + 8 * \part]
    xor rdx, {FLONUM_TAG}
    test dl, {TAG_MASK}
    jnz \otherwise
    xor rdx, {FLONUM_TAG}
    ror rdx, {FLONUM_ROTATION}
    sub rdx, [r14 + {FLONUM_BIAS}]
    mov [r14 + {FLOATS} + 8 * (\first + \part)], rdx
    .endr
.endm

.macro combine_parts float, operation, left, right
    movsd \float, qword ptr [r14 + {FLOATS} + 8 * \left]
    \operation \float, qword ptr [r14 + {FLOATS} + 8 * \right]
.endm

.macro complex_sum operation
    combine_parts xmm14, \operation, 0, 2
    combine_parts xmm15, \operation, 1, 3
.endm

.macro complex_product operation
    combine_parts xmm14, \operation, 0, 3
    movsd qword ptr [r14 + {FLOATS} + 8 * 4], xmm14
    combine_parts xmm14, \operation, 0, 2
    combine_parts xmm15, \operation, 1, 3
    subsd xmm14, xmm15
    combine_parts xmm15, \operation, 1, 2
    addsd xmm15, qword ptr [r14 + {FLOATS} + 8 * 4]
.endm

.macro pack_part float, part, otherwise
    movq rdx, \float
    add rdx, [r14 + {FLONUM_BIAS}]
    rol rdx, {FLONUM_ROTATION}
    mov [r15 + 8 + 8 * \part], rdx
    unless_flonum rdx, \otherwise
.endm

// Returns xmm14 + xmm15 i, unless a part needs a box or a collection is due.
.macro return_complex otherwise
    cmp r15, [r14 + {ALLOCATION_LIMIT}]
    jae \otherwise
    pack_part xmm14, 0, \otherwise
    pack_part xmm15, 1, \otherwise
    mov qword ptr [r15], {COMPLEX_HEADER}
    lea rax, [r15 + {OBJECT_TAG}]
    add r15, 24
    pop rdx
    ret
.endm

generic add, {NATIVE_ADD}, 0, compute, addsd, complex_sum
generic subtract, {NATIVE_SUBTRACT}, 0, compute, subsd, complex_sum
generic multiply, {NATIVE_MULTIPLY}, 0, compute, mulsd, complex_product
generic divide, {NATIVE_DIVIDE}, 1, compute, divsd
generic equal, {NATIVE_EQUAL}, 1, compare, cmpeqsd
generic less, {NATIVE_LESS}, 1, compare, cmpltsd
generic less_or_equal, {NATIVE_LESS_OR_EQUAL}, 1, compare, cmplesd

// ---- Lists of arguments and of values

routine rest_arguments
    cmp rcx, rax
    jae 3f
    each_argument to_buffer
routine rest_values
    cmp rcx, rax
    jae 3f
    push rdx
    push r15
2:  mov rdx, [r14 + {BUFFER} + 8 * rcx]
    mov [r15], rdx
    lea rdx, [r15 + 16 + {PAIR_TAG}]
    mov [r15 + 8], rdx
    add r15, 16
    inc rcx
    cmp rcx, rax
    jb 2b
    mov qword ptr [r15 - 8], {NULL}
    pop rax
    add rax, {PAIR_TAG}
    pop rdx
    ret
3:  mov eax, {NULL}
    ret

// Puts the elements of a list in the buffer and their number in rax. Changes rcx and rdx.
.macro spread list, otherwise
    xor eax, eax
    mov rcx, \list
    jmp 8f
7:  mov rdx, [rcx + {CAR}]
    mov rcx, [rcx + {CDR}]
    mov [r14 + {BUFFER} + 8 * rax], rdx
    inc eax
    cmp eax, {MAXIMUM_ARGUMENTS}
    ja \otherwise
8:  lea edx, [rcx - {PAIR_TAG}]
    test dl, {TAG_MASK}
    jz 7b
    cmp rcx, {NULL}
    jne \otherwise
.endm

routine list_to_values
    spread rdi, 3f
    cmp eax, 1
    jne 2f
    mov rdi, [rdi + {CAR}]
    ret
3:  stop {BAD_VALUES}
2:  mov [r14 + {VALUE_COUNT}], rax
routine return_multiple
    mov rax, [rsp]
    cmp dword ptr [rax], {ACCEPTS_MULTIPLE}
    jne 2f
    mov edi, {MULTIPLE}
    ret
2:  stop {WRONG_VALUES}

routine resume_with
    mov [r14 + {LINK}], rdi
    mov rsp, [r14 + {STACK_BASE}]
    mov rdi, rsi
    mov rsi, rdx
routine apply
    lea eax, [rdi - {CLOSURE_TAG}]
    test al, {TAG_MASK}
    jnz 2f
    spread rsi, 2f
    mov rbx, rdi
    each_argument from_buffer
    jmp [rbx + {CLOSURE_CODE}]
2:  stop {BAD_APPLY}

// ---- Continuations

.macro push_word frames, offset
    mov rax, [\frames + {FRAMES_CONTENT} + \offset]
    push rax
.endm

// Copies a frames object to the empty stack, but for the newest return address, which it leaves in
// rax. Changes rcx. The newest words are wanted at once, so they are loaded from fixed offsets,
// which need not wait for the length.
.macro reinstate frames
    mov rcx, [\frames + {OBJECT_HEADER}]
    mov rax, [\frames + {FRAMES_LINK}]
    shr rcx, {HEADER_LENGTH_SHIFT}
    mov [r14 + {LINK}], rax
    cmp rcx, 32
    je 6f
    ja 5f
    cmp rcx, 16
    ja 7f
    je 8f
    jmp 9f
5:  sub rcx, 8
    push_word \frames, rcx
    cmp rcx, 32
    jne 5b
6:  push_word \frames, 24
7:  push_word \frames, 16
8:  push_word \frames, 8
9:  mov rax, [\frames + {FRAMES_CONTENT}]
.endm

routine resume
    mov rsp, [r14 + {STACK_BASE}]
    reinstate rdi
    mov rdi, rsi
    // A `ret` would always be mispredicted, since this is not where the call came from.
    jmp rax

routine capture
    mov rdx, [r14 + {STACK_BASE}]
    mov rcx, rdx
    sub rcx, rsp
    cmp rcx, [r14 + {QUICK_CAPTURE}]
    jae 4f
    cmp r15, [r14 + {ALLOCATION_LIMIT}]
    jae 4f
    mov rbx, rdi
    mov rdi, [r14 + {LINK}]
    shl rcx, {HEADER_LENGTH_SHIFT}
    jz 3f
    or rcx, {FRAMES_KIND}
    mov [r15], rcx
    mov [r15 + 8], rdi
    lea rdi, [r15 + {OBJECT_TAG}]
    mov [r14 + {LINK}], rdi
    add r15, 16
2:  pop rax
    mov [r15], rax
    add r15, 8
    cmp rsp, rdx
    jne 2b
    // Calling the receiver from here, rather than jumping to it, predicts its return and the next.
3:  add rsp, 8
    mov eax, 2
    call [rbx + {CLOSURE_CODE}]
    .globl schorl_underflow
    .hidden schorl_underflow
schorl_underflow:
    accepts_multiple
    sub rsp, 8
    mov rsi, [r14 + {LINK}]
    reinstate rsi
    push rax
    cmp rdi, {MULTIPLE}
    je schorl_return_multiple
    ret
4:  stop {CAPTURE}

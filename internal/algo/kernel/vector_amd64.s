//go:build !purego

#include "textflag.h"

// SPREAD fills Y0 with the 16 bits in AX.
#define SPREAD \
	VMOVD        AX, X0 \
	VPBROADCASTW X0, Y0

// func orVector(dst, src []uint64)
TEXT ·orVector(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	XORQ AX, AX

loop:
	VMOVDQU (SI)(AX*8), Y0
	VPOR    (DI)(AX*8), Y0, Y0
	VMOVDQU Y0, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JB      loop
	VZEROUPPER
	RET

// func maxMinVector(dst, src []uint16, limit uint16)
TEXT ·maxMinVector(SB), NOSPLIT, $0-50
	MOVQ    dst_base+0(FP), DI
	MOVQ    dst_len+8(FP), CX
	MOVQ    src_base+24(FP), SI
	MOVWLZX limit+48(FP), AX
	SPREAD
	XORQ    AX, AX
	PCALIGN $32

loop:
	VPMINUW (SI)(AX*2), Y0, Y1
	VPMAXUW (DI)(AX*2), Y1, Y1
	VMOVDQU Y1, (DI)(AX*2)
	ADDQ    $16, AX
	CMPQ    AX, CX
	JB      loop
	VZEROUPPER
	RET

// func trimVector(cells []uint16, floor uint16) int
TEXT ·trimVector(SB), NOSPLIT, $0-40
	MOVQ    cells_base+0(FP), SI
	MOVQ    cells_len+8(FP), CX
	MOVWLZX floor+24(FP), AX
	SPREAD

loop:
	VPMINUW   -32(SI)(CX*2), Y0, Y1
	VPCMPEQW  Y0, Y1, Y1
	VPMOVMSKB Y1, AX
	XORL      $-1, AX               // two bits for each cell below floor
	JNZ       found
	SUBQ      $16, CX
	JNZ       loop
	JMP       done

found:
	BSRL AX, AX
	SHRL $1, AX
	LEAQ -15(CX)(AX*1), CX

done:
	MOVQ CX, ret+32(FP)
	VZEROUPPER
	RET

// Lane i holds bit i.
DATA  laneBits<>+0(SB)/8, $0x0008000400020001
DATA  laneBits<>+8(SB)/8, $0x0080004000200010
DATA  laneBits<>+16(SB)/8, $0x0800040002000100
DATA  laneBits<>+24(SB)/8, $0x8000400020001000
GLOBL laneBits<>(SB), RODATA|NOPTR, $32

// RAISE lifts to Y0 those of the 16 cells at off(R8) that the low bits of X2
// select, and shifts the next 16 bits into place.
#define RAISE(off) \
	VPBROADCASTW X2, Y3          \
	VPSRLQ       $16, X2, X2     \
	VPAND        Y1, Y3, Y3      \
	VPCMPEQW     Y1, Y3, Y3      \
	VPAND        Y0, Y3, Y3      \
	VPMAXUW      off(R8), Y3, Y3 \
	VMOVDQU      Y3, off(R8)

// func raiseVector(cells []uint16, open, set []uint64, value uint16)
TEXT ·raiseVector(SB), NOSPLIT, $0-74
	MOVQ    cells_base+0(FP), DI
	MOVQ    open_base+24(FP), DX
	MOVQ    open_len+32(FP), CX
	MOVQ    set_base+48(FP), SI
	MOVWLZX value+72(FP), AX
	SPREAD
	VMOVDQU laneBits<>(SB), Y1
	XORQ    BX, BX

	// Pass over four words at a time while they share no bit.
skip:
	LEAQ    4(BX), R9
	CMPQ    R9, CX
	JA      tail
	VMOVDQU (DX)(BX*8), Y2
	VPTEST  (SI)(BX*8), Y2
	JNZ     word
	MOVQ    R9, BX
	JMP     skip

tail:
	MOVQ CX, R9
	CMPQ BX, CX
	JB   word
	VZEROUPPER
	RET

	// Take the words from BX up to R9 one by one.
word:
	MOVQ  (SI)(BX*8), AX
	ANDQ  (DX)(BX*8), AX
	JZ    next
	XORQ  AX, (DX)(BX*8)
	VMOVQ AX, X2
	MOVQ  BX, R8
	SHLQ  $7, R8
	ADDQ  DI, R8
	RAISE(0)
	RAISE(32)
	RAISE(64)
	RAISE(96)

next:
	INCQ BX
	CMPQ BX, R9
	JB   word
	JMP  skip

// func streamVector(dst, src []uint16)
TEXT ·streamVector(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ src_base+24(FP), SI
	SUBQ DI, SI               // from a destination to its source
	LEAQ (DI)(CX*2), CX
	ANDQ $-64, CX
	ADDQ $63, DI
	ANDQ $-64, DI

loop:
	VMOVDQU  (DI)(SI*1), Y0
	VMOVDQU  32(DI)(SI*1), Y1
	VMOVNTDQ Y0, (DI)
	VMOVNTDQ Y1, 32(DI)
	ADDQ     $64, DI
	CMPQ     DI, CX
	JB       loop
	SFENCE
	VZEROUPPER
	RET

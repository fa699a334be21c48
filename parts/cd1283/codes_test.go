package cd1283_test

// Section and table numbers in these tests are those of the CD1283's data sheet. Its numbers are written out here, so
// that no test takes them from the model.

// Registers (Tables 1 to 5).
const (
	rcr    = 0x05
	livr   = 0x18
	pcr    = 0x20
	mdr    = 0x21
	pcier  = 0x22
	pcisr  = 0x23
	htvr   = 0x24
	ear    = 0x25
	spr    = 0x26
	ner    = 0x28
	nsr    = 0x29
	scr    = 0x2A
	ovr    = 0x2B
	zdr    = 0x2C
	odr    = 0x2D
	ivr    = 0x2E
	ssr    = 0x2F
	dmabuf = 0x30
	pfcr   = 0x31
	pfsr   = 0x32
	der    = 0x33
	hrsr   = 0x34
	pfhr1  = 0x35
	pfhr2  = 0x36
	rlcr   = 0x37
	pffp   = 0x38
	pfep   = 0x39
	pfqr   = 0x3A
	pftr   = 0x3B
	sdtpr  = 0x3C
	sdtcr  = 0x3D
	pacr   = 0x3F
	pivr   = 0x40
	gfrcr  = 0x4F
	eosrr  = 0x60
	pir    = 0x61
	svrr   = 0x67
	aer    = 0x68
	pcrr   = 0x6C
	gpio   = 0x70
	gpdir  = 0x71
	ppr    = 0x7E
)

// PIR (7.1.5).
const (
	PPireq   = 0x80
	PPort    = 0x40
	Pipeline = 0x20
)

// SVRR (7.1.7).
const (
	DMAREQ = 0x80
	SRP    = 0x08
)

// DER (7.3.1).
const (
	DMAwrerr = 0x80
	DMArderr = 0x40
	Bufwrerr = 0x20
	Bufrderr = 0x10
	HR1wrerr = 0x08
	HR1rderr = 0x04
	HR2wrerr = 0x02
	HR2rderr = 0x01
)

// HRSR (7.3.3).
const (
	HR1full  = 0x80
	HR1tag   = 0x40
	HR2full  = 0x20
	HR2tag   = 0x10
	DMAfull  = 0x08
	DMAempty = 0x04
	DMAact   = 0x02
	Ctnot0   = 0x01
)

// PACR (7.3.6).
const (
	ShrtTen  = 0x80
	ShrtStal = 0x40
	StaleOff = 0x20
	FIFOlock = 0x10
	ClearTO  = 0x08
	AsyncDMA = 0x02
)

// PCRR (7.3.7).
const (
	PChReset = 0x01
)

// PFCR (7.3.8).
const (
	FIFOres  = 0x80
	DMAen    = 0x40
	DMAdir   = 0x20
	IntEn    = 0x10
	RLEen    = 0x08
	setTAG   = 0x04
	ErrEn    = 0x02
	DMAbufWe = 0x01
)

// PFSR (7.3.13).
const (
	FFfull  = 0x80
	FFempty = 0x40
	Timeout = 0x20
	HRtag   = 0x10
	HRdata  = 0x08
	Stale   = 0x04
	OneChar = 0x02
	DataErr = 0x01
)

// IVR, ODR, SSR and ZDR (7.4.2).
const (
	A1284  = 0x08
	nInit  = 0x04
	HstBsy = 0x02
	HstClk = 0x01
)

// NER (7.4.4).
const (
	RID = 0x40
	EPP = 0x10
	RLE = 0x08
	ECP = 0x04
	RVB = 0x02
	RVN = 0x01
)

// NSR (7.4.5).
const (
	NegOK   = 0x80
	NegFl   = 0x40
	HostTO  = 0x20
	Invalid = 0x10
)

// OVR (7.4.7).
const (
	PerBsy = 0x80
	PerClk = 0x40
	AkDaRq = 0x20
	XFlag  = 0x10
	nDatAv = 0x08
)

// PCIER and PCISR (7.4.8).
const (
	NegCh = 0x20
	SigCh = 0x10
	EPPAW = 0x08
	DirCh = 0x04
	IDReq = 0x02
	nINIT = 0x01
)

// PCR (7.4.10).
const (
	ManMd   = 0x80
	E1284   = 0x40
	ETxfr   = 0x20
	IgSEL   = 0x10
	HTmrTst = 0x0C
	MMDir   = 0x02
	ManOE   = 0x01
)

// SCR (7.4.11).
const (
	TestMux = 0x10
	ClrPs   = 0x08
	SetPs   = 0x04
	EPIrq   = 0x02
	RevRq   = 0x01
)

// RCR (7.5.1).
const (
	fullReset = 0x81
)

// GFRCR (7.1.2).
const (
	revisionE = 0x25
)

// NSR's result codes (7.4.5).
const (
	resultFailed     = 0x01
	resultTerminated = 0x02
	resultEPP        = 0x06
	resultNibble     = 0x08
	resultNibbleID   = 0x09
	resultByte       = 0x0A
	resultByteID     = 0x0B
	resultECP        = 0x0C
	resultECPID      = 0x0D
	resultRLE        = 0x0E
	resultRLEID      = 0x0F
)

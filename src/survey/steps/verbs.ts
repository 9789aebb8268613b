import { tableOf } from './names.ts'

/**
 * How a verb treats what it is called on: `fetch` and `remove` take from it, `add` gives to it, `change` has it as its
 * object, and with the others it is the one who acts.
 */
export type Manner = 'fetch' | 'build' | 'save' | 'add' | 'remove' | 'change' | 'check' | 'act'

/** Each English verb with its Thai. */
const VERBS: Record<Manner, string> = {
  fetch: `get:ดึง fetch:ดึง find:ค้นหา load:โหลด read:อ่าน query:สืบค้น retrieve:ดึง search:ค้นหา select:เลือก
    extract:ดึง take:รับ pick:เลือก obtain:รับ peek:ดู receive:รับ download:ดาวน์โหลด locate:หาตำแหน่ง list:แสดงรายการ
    look_up:ค้นหา iterate:ไล่ดู`,
  build: `create:สร้าง build:สร้าง make:สร้าง generate:สร้าง construct:สร้าง compose:ประกอบ allocate:จัดสรร
    instantiate:สร้าง produce:สร้าง derive:คำนวณ calculate:คำนวณ compute:คำนวณ determine:หา estimate:ประมาณ
    measure:วัด assemble:ประกอบ work_out:คำนวณ`,
  save: `save:บันทึก store:จัดเก็บ persist:บันทึก commit:คอมมิต upsert:เพิ่มหรือปรับปรุง`,
  add: `add:เพิ่ม append:เพิ่ม prepend:แทรก push:เพิ่ม insert:แทรก write:เขียน attach:แนบ enqueue:จัดคิว
    assign:กำหนด bind:ผูก link:เชื่อม post:โพสต์ upload:อัปโหลด put:ใส่`,
  remove: `remove:ลบ delete:ลบ pop:หยิบ drop:ทิ้ง erase:ลบ discard:ทิ้ง detach:ถอด dequeue:หยิบ
    evict:กำจัด unregister:ยกเลิกการลงทะเบียน unlink:ยกเลิกการเชื่อม unset:ล้างค่า exclude:ยกเว้น`,
  change: `update:ปรับปรุง merge:ผสาน replace:แทนที่ split:แยก join:ต่อ trim:ตัดส่วนเกินของ strip:ตัดส่วนเกินของ sort:เรียง filter:กรอง
    map:แปลง reduce:รวมค่าของ reverse:กลับลำดับ slice:ตัด splice:ตัดต่อ fill:เติม extend:ขยาย resize:ปรับขนาด
    clear:ล้าง reset:รีเซ็ต close:ปิด flush:ฟลัช destroy:ทำลาย encode:เข้ารหัส decode:ถอดรหัส format:จัดรูปแบบ
    convert:แปลง transform:แปลง normalize:ปรับรูปแบบ escape:เอสเคป unescape:ถอดเอสเคป copy:คัดลอก
    clone:โคลน flatten:ลดชั้นของ group:จัดกลุ่ม limit:จำกัด paginate:แบ่งหน้า round:ปัดเศษ pad:เติม truncate:ตัดทอน
    lowercase:ใช้ตัวพิมพ์เล็กกับ uppercase:ใช้ตัวพิมพ์ใหญ่กับ capitalize:ใช้อักษรแรกตัวใหญ่กับ concatenate:ต่อ increment:เพิ่มค่า
    decrement:ลดค่า refresh:รีเฟรช reload:โหลดใหม่ rename:เปลี่ยนชื่อ initialize:เตรียมค่าเริ่มต้น configure:ตั้งค่า
    cancel:ยกเลิก lock:ล็อก unlock:ปลดล็อก release:ปล่อย dispose:คืนทรัพยากร combine:รวม expand:ขยาย match:จับคู่
    compare:เปรียบเทียบ order:เรียง sum:รวมยอด count:นับ populate:เติมข้อมูล preload:โหลดล่วงหน้า cast:แปลงชนิด
    advance:เลื่อน shuffle:สุ่มลำดับ swap:สลับ rotate:หมุน scale:ปรับสัดส่วน roll_back:ย้อนกลับ shut_down:ปิด`,
  check: `check:ตรวจสอบ validate:ตรวจสอบ verify:ตรวจยืนยัน ensure:ตรวจให้แน่ใจว่ามี assert:ยืนยัน
    require:กำหนดให้มี authorize:ตรวจสิทธิ์ authenticate:ยืนยันตัวตน confirm:ยืนยัน test:ทดสอบ expect:คาดหวัง`,
  act: `set:กำหนด send:ส่ง emit:ส่งสัญญาณ publish:เผยแพร่ notify:แจ้งเตือน dispatch:ส่งต่อ broadcast:กระจาย trigger:สั่งให้เกิด
    fire:ส่งเหตุการณ์ deliver:นำส่ง log:บันทึกล็อก print:พิมพ์ report:รายงาน warn:เตือน record:บันทึก track:ติดตาม
    parse:แยกวิเคราะห์ render:แสดงผล redirect:เปลี่ยนเส้นทาง show:แสดง hide:ซ่อน display:แสดง draw:วาด open:เปิด
    start:เริ่ม begin:เริ่ม stop:หยุด end:จบ finish:จบ complete:ทำให้เสร็จ run:รัน execute:ดำเนินการ invoke:เรียก
    call:เรียก perform:ดำเนินการ process:ประมวลผล handle:จัดการ apply:ใช้ use:ใช้ prepare:เตรียม register:ลงทะเบียน
    resolve:หาค่า reject:ปฏิเสธ accept:ยอมรับ approve:อนุมัติ deny:ปฏิเสธ allow:อนุญาต grant:ให้สิทธิ์ revoke:เพิกถอน
    connect:เชื่อมต่อ disconnect:ตัดการเชื่อมต่อ listen:รอฟัง subscribe:สมัครรับ unsubscribe:เลิกรับ watch:เฝ้าดู
    wait:รอ sleep:พัก schedule:ตั้งเวลา retry:ลองใหม่ hash:แฮช sign:ลงนาม encrypt:เข้ารหัสลับ decrypt:ถอดรหัสลับ
    compress:บีบอัด decompress:คลายการบีบอัด serialize:ซีเรียลไลซ์ deserialize:ดีซีเรียลไลซ์ marshal:ซีเรียลไลซ์
    unmarshal:ดีซีเรียลไลซ์ dump:เขียน compile:คอมไพล์ evaluate:ประเมิน scan:สแกน visit:เข้าถึง walk:ไล่ดู
    collect:รวบรวม gather:รวบรวม wrap:ครอบ unwrap:แกะ pack:บรรจุ unpack:แกะ mark:ทำเครื่องหมาย enable:เปิดใช้
    disable:ปิดใช้ toggle:สลับ activate:เปิดใช้งาน deactivate:ปิดใช้งาน install:ติดตั้ง deploy:ดีพลอย import:นำเข้า
    export:ส่งออก move:ย้าย skip:ข้าม seek:เลื่อนตำแหน่ง free:คืนหน่วยความจำของ acquire:ขอใช้ reserve:จอง charge:เรียกเก็บเงิน
    pay:ชำระ refund:คืนเงิน ship:จัดส่ง place:วาง submit:ส่ง follow:ติดตาม unfollow:เลิกติดตาม favorite:กดถูกใจ
    unfavorite:เลิกถูกใจ archive:เก็บถาวร restore:กู้คืน sync:ซิงก์ migrate:ย้ายข้อมูล translate:แปล sanitize:กรอง
    clean:ล้าง invalidate:ยกเลิก abort:ยกเลิก exit:ออก kill:ยุติ terminate:ยุติ spawn:เริ่มโปรเซส
    launch:เปิดใช้ serve:ให้บริการ forward:ส่งต่อ respond:ตอบกลับ reply:ตอบ ask:ถาม prompt:ถาม choose:เลือก
    detect:ตรวจหา define:นิยาม include:รวม inject:แทรก mount:ติดตั้ง flash:แจ้งข้อความ halt:หยุด consume:ใช้
    adjust:ปรับ change:เปลี่ยน modify:แก้ไข edit:แก้ไข mutate:แก้ไข increase:เพิ่ม decrease:ลด deduct:หัก
    withdraw:ถอน deposit:ฝาก transfer:โอน prevent:ป้องกัน ignore:ละเว้น enter:เข้าสู่ leave:ออกจาก permit:อนุญาต
    finalize:ปิดงาน fix:แก้ไข guess:เดา infer:อนุมาน inspect:ตรวจดู pause:พัก resume:ทำต่อ restart:เริ่มใหม่
    describe:อธิบาย rewrite:เขียนใหม่ quote:ใส่อัญประกาศให้ focus:โฟกัส scroll:เลื่อน navigate:นำทาง raise:แจ้ง throw:แจ้ง
    log_in:เข้าสู่ระบบ log_out:ออกจากระบบ sign_in:เข้าสู่ระบบ sign_out:ออกจากระบบ set_up:ตั้งค่า clean_up:ล้าง
    tear_down:ปิดการใช้งาน return:คืนค่า capture:จับ suppress:ระงับ aggregate:รวบรวม annotate:กำกับ cache:แคช
    debounce:หน่วง deduplicate:ตัดรายการซ้ำใน dismiss:ปิด enforce:บังคับใช้ enrich:เสริมข้อมูล expire:ยกเลิก expose:เปิดเผย
    highlight:เน้น hydrate:เติมข้อมูล indent:ย่อหน้า dedent:ลดย่อหน้าของ intercept:ดัก invite:เชิญ mask:ปิดบัง moderate:กลั่นกรอง
    monitor:เฝ้าดู negotiate:ตกลง observe:เฝ้าดู override:แทนที่ paint:วาด patch:แก้ไข poll:คอยตรวจ probe:ทดสอบ
    propagate:ส่งต่อ prune:ตัดทอน purge:ล้าง recover:กู้คืน redact:ปิดบัง renew:ต่ออายุ repair:ซ่อม revert:ย้อนกลับ
    scrape:ดึงข้อมูล share:แชร์ solve:แก้ substitute:แทนที่ suggest:แนะนำ suspend:ระงับ switch:สลับ touch:อัปเดตเวลาของ
    traverse:ไล่ดู upgrade:อัปเกรด analyze:วิเคราะห์ ban:แบน vote:โหวต fork:แยก interpret:ตีความ introduce:เพิ่ม
    ping:ปิง back_up:สำรอง discover:ค้นหา alter:แก้ไข`,
}

const SPELLED_OUT = tableOf(
  `init:initialize exec:execute calc:calculate gen:generate del:delete rm:remove alloc:allocate malloc:allocate
    calloc:allocate realloc:resize concat:concatenate eval:evaluate recv:receive lookup:look_up rollback:roll_back
    login:log_in logout:log_out signin:sign_in signout:sign_out setup:set_up cleanup:clean_up teardown:tear_down
    shutdown:shut_down stringify:serialize dumps:serialize loads:parse lower:lowercase upper:uppercase
    downcase:lowercase upcase:uppercase sorted:sort reversed:reverse gsub:replace emplace:add unshift:prepend
    memcpy:copy strdup:copy fopen:open fclose:close fread:read fwrite:write fflush:flush lstrip:strip rstrip:strip
    sprintf:format snprintf:format substring:slice substr:slice inc:increment incr:increment atoi:parse
    backup:back_up iter:iterate strcpy:copy strncpy:copy memmove:copy memset:fill strcat:append mkdir:create makedirs:create`,
)

const KNOWN = new Map(
  Object.entries(VERBS).flatMap(([manner, verbs]) =>
    [...tableOf(verbs)].map(([verb, thai]) => [verb, { manner: manner as Manner, thai }] as const),
  ),
)

/** Nothing for a word that is not known to be a verb. */
export function verbOf(word: string): { verb: string; manner: Manner } | undefined {
  const verb = SPELLED_OUT.get(word) ?? word
  const isVerbLike = /^[a-z]{3,}(ify|ize)$/.test(verb) && !verb.endsWith('size')
  const manner =
    KNOWN.get(verb)?.manner ??
    (isVerbLike || KNOWN.has(verb.replace(/^(?!unread|prefix|preset|recall)(re|un|pre)/, '')) ? 'act' : undefined)
  return manner && { verb, manner }
}

export function thaiVerb(verb: string): string {
  return KNOWN.get(verb)?.thai ?? `เรียก ${verb} กับ`
}

/** Whether `thing.word` with no arguments is as likely to name a part of the thing as to act on it. */
export function isAlsoNoun(word: string): boolean {
  return /^(order|list|count|group|map|filter|query|limit|match|link|post|log|report|record|store|hash|format|sum|test|place|charge|process|start|end|display|export|import|show|use|allow|include|track|handle|prompt|scale|sign|quote|archive|favorite|follow|change|schedule|exit|lock|redirect|search|cache|mask|patch|share|switch|vote|indent|fork|capture|monitor|highlight)$/.test(
    word,
  )
}

/** Whether what the verb gives is what it was given, changed: "the sorted list". */
export function transforms(verb: string): boolean {
  return /^(parse|hash|sign|encrypt|decrypt|(de)?compress|(de)?serialize|render|compile|resolve|translate|sanitize|clean|wrap|quote|merge|split|join|trim|strip|sort|filter|reverse|(en|de)code|format|convert|transform|normalize|(un)?escape|flatten|group|round|pad|truncate|capitalize|combine|expand|update|save|validate|verify|dedent|indent|paginate)$/.test(
    verb,
  )
}

<sst><si><t>time</t></si><si><r><t>force</t></r><r><t>_x000D_ (kN)</t></r><rPh><t>x</t></rPh></si></sst>

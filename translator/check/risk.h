/* How an expression or a literal can stop the run. */
#ifndef TRANSLATOR_CHECK_RISK_H
#define TRANSLATOR_CHECK_RISK_H

#include "translator/syntax/ast.h"

/* The riskier a literal, the later it runs. RISK_CERTAIN is that of a $fail outside any $if. */
typedef enum { RISK_NONE, RISK_OVERFLOW, RISK_FAILURE, RISK_CERTAIN } Risk;

Risk expr_risk(const Expr *expr);
Risk literal_risk(const Literal *literal);

/* Whether it has a $fail, which is there to stop the run even if nothing needs its value. */
bool may_fail_on_purpose(const Expr *expr);

/* Whether the only risk is that sums and products overflow. Computed with wrapping round, such an
 * expression never fails, and has the right value whenever that fits in 64 bits. */
bool can_wrap(const Expr *expr);
Expr *wrapping(const Expr *expr);

/* Whether the only risk is in integer arithmetic, which generated code can try without stopping. */
bool can_try(const Expr *expr);

#endif

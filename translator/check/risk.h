/* How an expression or a literal can stop the run. */
#ifndef TRANSLATOR_CHECK_RISK_H
#define TRANSLATOR_CHECK_RISK_H

#include "translator/syntax/ast.h"

typedef enum { RISK_NONE, RISK_OVERFLOW, RISK_FAILURE } Risk;

Risk expr_risk(const Expr *expr);
Risk literal_risk(const Literal *literal);

#endif
